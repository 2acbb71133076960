"""Every write to censuses, their participants and their imports."""

from valuation.census.services.censuses import create_census, delete_census, save_census

__all__ = ["create_census", "delete_census", "save_census"]

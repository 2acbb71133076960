"""Every write to censuses, their participants and their imports."""

from valuation.census.services.censuses import create_census, delete_census, save_census
from valuation.census.services.imports import cancel_import, continue_import, start_import
from valuation.census.services.participants import delete_participant, save_participant, upsert_participants

__all__ = [
    "cancel_import",
    "continue_import",
    "create_census",
    "delete_census",
    "delete_participant",
    "save_census",
    "save_participant",
    "start_import",
    "upsert_participants",
]

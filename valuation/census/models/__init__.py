from valuation.census.models.censuses import Census, ColumnBlock, Version
from valuation.census.models.participants import EXITED, ExitReason, Participant, Sex, Status

__all__ = ["EXITED", "Census", "ColumnBlock", "ExitReason", "Participant", "Sex", "Status", "Version"]

from valuation.census.models.censuses import Census, ColumnBlock, Screening, Version
from valuation.census.models.imports import CensusImport, ImportStatus, RememberedMapping, Upload, UploadPiece
from valuation.census.models.participants import EXITED, STANDINGS, ExitReason, Participant, Sex, Status

__all__ = [
    "EXITED",
    "STANDINGS",
    "Census",
    "CensusImport",
    "ColumnBlock",
    "ExitReason",
    "ImportStatus",
    "Participant",
    "RememberedMapping",
    "Screening",
    "Sex",
    "Status",
    "Upload",
    "UploadPiece",
    "Version",
]

from valuation.reports.models.analyses import Analysis, Kind, Piece
from valuation.reports.models.reports import Chunk, Report, ReportKind
from valuation.reports.models.work import WorkStatus

__all__ = ["Analysis", "Chunk", "Kind", "Piece", "Report", "ReportKind", "WorkStatus"]

"""What happens here when a run finishes, is checked or is deleted."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext as _

from valuation.reports.computing.results import position
from valuation.reports.models import Analysis, Kind, WorkStatus
from valuation.reports.services.analyses import discard, store_result
from valuation.runs.models import Run
from valuation.runs.signals import run_checking, run_deleting, run_finished
from valuation.runs.verification.integrity import recorded_digests


@receiver(run_finished)
def store_position(run: Run, **kwargs: Any) -> None:
    analysis = Analysis(organisation=run.organisation, run=run, kind=Kind.POSITION, requested_by=run.started_by)
    store_result(analysis, position(run))


@receiver(run_deleting)
def drop_work(run: Run, **kwargs: Any) -> None:
    """Another run's finished analyses keep what they took from this one."""
    analyses = Analysis.objects.filter(Q(run=run) | Q(opening=run, status=WorkStatus.PENDING))
    for work in (*run.report_set.all(), *analyses):
        discard(work)


@receiver(run_checking)
def altered_analyses(run: Run, **kwargs: Any) -> list[str]:
    recorded = recorded_digests(run, "analysed")
    altered = [
        analysis for analysis in run.analysis_set.filter(status=WorkStatus.FINISHED) if analysis.digest not in recorded
    ]
    return [_("“%(analysis)s” is not what the audit trail recorded.") % {"analysis": each} for each in altered]

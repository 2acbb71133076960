"""The workers' side of analyses and reports."""

from functools import partial
from tempfile import TemporaryFile

from django.utils import translation
from django.utils.translation import gettext_lazy as _

import actuarial
from jobs.attempts import Attempt, RefusedError
from jobs.models import Job
from jobs.registry import handler
from jobs.services import enqueue
from valuation.reports.computing.pieces import parts_of, piece
from valuation.reports.computing.results import FROM_PIECES
from valuation.reports.documents import WRITERS
from valuation.reports.models import Analysis, Report, WorkStatus
from valuation.reports.models.reports import sources_digest
from valuation.reports.models.work import Work
from valuation.reports.services.analyses import release_reports, store_result
from valuation.runs.models import Part

CHUNK_SIZE = 4 << 20
MOST_PROBLEMS = 20


def _record_failure(job: Job, work: Work) -> None:
    work.status, work.failure, work.problems = WorkStatus.FAILED, job.failure, job.details or []
    work.save()
    release_reports(work.run)


@handler("reports.piece", label=_("Valuing the members again"), on_failure=_record_failure)
def value_again(attempt: Attempt, analysis: Analysis, *, part: int) -> None:
    try:
        figures = piece(analysis, Part.objects.get(pk=part))
    except actuarial.InputError as error:
        raise RefusedError(details=[problem.to_json() for problem in error.problems[:MOST_PROBLEMS]]) from error
    with attempt.finishing():
        analysis.pieces.create(figures=figures)
        if analysis.pieces.count() == len(parts_of(analysis)):
            enqueue("reports.conclude", subject=analysis)


@handler("reports.conclude", label=_("Adding up"), on_failure=_record_failure)
def conclude(attempt: Attempt, analysis: Analysis) -> None:
    result = FROM_PIECES[analysis.kind](analysis, list(analysis.pieces.values_list("figures", flat=True)))
    with attempt.finishing() as analysis:
        analysis.pieces.all().delete()
        store_result(analysis, result)
        release_reports(analysis.run)


@handler("reports.write", label=_("Writing the report"), on_failure=_record_failure)
def write(attempt: Attempt, report: Report) -> None:
    made_from = sources_digest(report.run)
    with TemporaryFile() as file:
        with translation.override(report.language):
            WRITERS[report.kind](report.run, file, attempt.progress)
        file.seek(0)
        with attempt.holding():
            report.chunks.all().delete()
        for data in iter(partial(file.read, CHUNK_SIZE), b""):
            with attempt.holding():
                report.chunks.create(data=data)
    with attempt.finishing() as report:
        report.status, report.made_from = WorkStatus.FINISHED, made_from
        report.save()

"""The tab from which a run's reports are prepared and downloaded."""

from typing import Any

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import StaffRequest
from jobs.views import progress_response
from valuation.reports import stored
from valuation.reports.models import Kind, ReportKind, WorkStatus
from valuation.reports.models.reports import LANGUAGES
from valuation.reports.services import reports
from valuation.runs.models import Run
from valuation.runs.views.base import run_page
from web.language import reader_language

_CONTENTS = {
    ReportKind.ACTUARIAL: _(
        "A PDF for the fund and its regulator: the plan, data, assumptions, results, funding position, movement, "
        "sensitivities and cash flows, with room for the actuary's statement."
    ),
    ReportKind.DISCLOSURES: _("A PDF for the employer's accounts, under PSAK 219 and IAS 19."),
    ReportKind.WORKBOOK: _("An Excel file with the totals, the analyses so far, and every member's results."),
}


@run_page(finished=True)
def index(request: StaffRequest, run: Run) -> HttpResponse:
    made = {(report.kind, report.language): report for report in run.report_set.all()}
    languages = sorted(LANGUAGES, key=lambda language: language[0] != reader_language())
    offers: list[dict[str, Any]] = [
        {
            "kind": kind,
            "contents": contents,
            "needs_accounts": kind == ReportKind.DISCLOSURES and not stored.finished(run, Kind.ACCOUNTS),
            "versions": [(code, name, made.get((kind, code))) for code, name in languages],
        }
        for kind, contents in _CONTENTS.items()
    ]
    return render(request, "reports/reports.html", {"run": run, "offers": offers})


@run_page(finished=True)
@require_POST
def prepare(request: StaffRequest, run: Run) -> HttpResponse:
    kind, language = request.POST.get("kind", ""), request.POST.get("language", "")
    if kind not in ReportKind.values or language not in dict(LANGUAGES):
        raise Http404
    reports.start_report(actor=request.actor, run=run, kind=kind, language=language)
    return redirect("reports:reports", run.pk)


@run_page(finished=True)
def progress(request: StaffRequest, run: Run, number: int) -> HttpResponse:
    """While a report waits, that of the analysis for which it waits."""
    awaited = run.analysis_set.filter(status=WorkStatus.PENDING).first()
    report = run.report_set.filter(pk=number).first()
    return progress_response(request, awaited if awaited and report and report.waiting else report or run)


@run_page(finished=True)
def file(request: StaffRequest, run: Run, number: int) -> HttpResponseBase:
    return reports.export_report(actor=request.actor, report=get_object_or_404(run.report_set, pk=number))

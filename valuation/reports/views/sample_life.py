"""One member's working, as a page and as a workbook."""

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render

from accounts.access import StaffRequest
from valuation.reports.presenting.sample_life import SampleLife
from valuation.reports.services.reports import export_sample_life
from valuation.runs.models import Run
from valuation.runs.results import member_at
from valuation.runs.views.base import run_page


@run_page(finished=True)
def page(request: StaffRequest, run: Run, position: int) -> HttpResponse:
    return render(request, "reports/sample_life.html", {"run": run, "position": position, "life": _life(run, position)})


@run_page(finished=True)
def workbook(request: StaffRequest, run: Run, position: int) -> HttpResponseBase:
    return export_sample_life(actor=request.actor, life=_life(run, position), position=position)


def _life(run: Run, position: int) -> SampleLife:
    try:
        return SampleLife(run, member_at(run, position))
    except IndexError as error:
        raise Http404 from error

"""The first page after sign-in: each plan's latest position, its trend, and what awaits approval."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.access import StaffRequest, requires
from accounts.models import Role
from valuation.plans.models import Plan
from valuation.reports import stored
from valuation.reports.presenting.funding import LEVELS
from valuation.reports.presenting.tables import change
from valuation.runs.models import Run, Status
from valuation.runs.services import may_approve
from web import charts
from web.listing import listing

_PLANS_ON_A_PAGE = 10
_DATES_IN_A_TREND = 10
_MOST_AWAITING = 10


@requires(Role.VIEWER)
def overview(request: StaffRequest) -> HttpResponse:
    page = listing(request, Plan.objects.of(request.actor), size=_PLANS_ON_A_PAGE)
    awaiting = Run.objects.of(request.actor).filter(status=Status.FINISHED).for_list()
    context = {
        "title": _("Overview"),
        "lead": request.actor.organisation,
        "page": page,
        "plans": [_standing(plan) for plan in page],
        "awaiting": [(run, may_approve(request.actor, run)) for run in awaiting[:_MOST_AWAITING]],
        "awaiting_count": awaiting.count(),
    }
    return render(request, "reports/overview.html", context)


def _standing(plan: Plan) -> dict[str, Any]:
    runs = _one_run_a_date(plan)
    if not runs:
        return {"plan": plan, "has_census": plan.censuses.exists()}
    latest, method = runs[-1], runs[-1].funding_method
    runs = [run for run in runs if run.currency == latest.currency and method in run.method_keys]
    liabilities = [stored.whole(run).cost(method)[1] for run in runs]
    funded = stored.position(latest)["funding"]
    standing = {"plan": plan, "run": latest, "funding": funded, "level": funded and LEVELS[funded["level"]]}
    standing |= {"normal_cost": stored.whole(latest).cost(method)[0], "liability": liabilities[-1]}
    standing["newer_census"] = (
        plan.censuses.filter(date__gt=latest.valuation_date, members__gt=0).order_by("date").last()
    )
    if len(runs) > 1:
        standing |= {"change": change(*liabilities[-2:]), "since": runs[-2], "trend": _trend(runs, liabilities)}
    return standing


def _one_run_a_date(plan: Plan) -> list[Run]:
    """At each date the approved run if there is one, and otherwise the newest. The earliest date comes first."""
    candidates = plan.runs.filter(status__in=[Status.FINISHED, Status.APPROVED]).order_by(
        "valuation_date", "-status", "pk"
    )
    chosen = list(dict(candidates.values_list("valuation_date", "pk")).values())[-_DATES_IN_A_TREND:]
    return list(Run.objects.filter(pk__in=chosen).for_list().order_by("valuation_date"))


def _trend(runs: list[Run], liabilities: list[float]) -> charts.Chart:
    size, unit = charts.money_unit(max(liabilities), runs[-1].currency)
    series: dict[str, Any] = {_("Actuarial liability"): [liability / size for liability in liabilities]}
    if any(run.assets for run in runs):
        series[_("Assets for funding")] = [run.assets and run.assets / size for run in runs]
    chart = charts.bars(
        title=_("Trend"),
        x=[date_format(run.valuation_date) for run in runs],
        series=series,
        x_title="",
        y_title=unit,
    )
    chart["layout"] |= {"height": 220, "showlegend": True, "bargap": 0.45}
    chart["layout"]["xaxis"]["type"] = "category"
    return chart

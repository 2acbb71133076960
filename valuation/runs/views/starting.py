"""The list of runs, and starting one."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted
from accounts.models import Role
from valuation.census.models import Census
from valuation.plans.models import Plan
from valuation.runs import services
from valuation.runs.defaults import same_inputs, suggested_inputs
from valuation.runs.forms import RunFilterForm, StartForm
from valuation.runs.models import Run
from web.fields import show_currency
from web.listing import listing, row_with_id

# When the user changes a choice, these fields get new suggestions. The others keep what was typed.
_FOLLOWERS = {"plan": ("assumptions", "census", "valuation_date"), "assumptions": (), "census": ("valuation_date",)}


@requires(Role.VIEWER)
def run_list(request: StaffRequest) -> HttpResponse:
    filters = RunFilterForm(request.GET, actor=request.actor)
    filters.is_valid()
    chosen = {name: value for name, value in filters.cleaned_data.items() if value}
    page = listing(
        request,
        Run.objects.of(request.actor).for_list().filter(**chosen),
        search=["label", "plan_name", "assumptions_name", "census_name"],
        sort=["id", "valuation_date", "status", "created_at"],
    )
    return render(request, "runs/list.html", {"page": page, "filters": filters, "plan": chosen.get("plan")})


@requires(Role.ANALYST)
def start(request: StaffRequest) -> HttpResponse:
    form = StartForm(**posted(request), initial=_initial(request), actor=request.actor)
    for name in _FOLLOWERS:
        form.fields[name].widget.attrs["hx-get"] = reverse("runs:new")
    for name in ("assets", "label"):  # What is typed while the suggestions are on their way must stay.
        form.fields[name].widget.attrs["hx-preserve"] = True
    if plan := _named(request, Plan, form["plan"].value()):
        show_currency(form, plan.currency)
    return form_page(
        request,
        form,
        lambda: services.start_run(actor=request.actor, **form.cleaned_data),
        template="runs/start.html",
        title=_("Start a run"),
        submit=_("Start the run"),
        back=reverse("runs:list"),
        done="",
        census=_named(request, Census, form["census"].value()),
        has_plans=Plan.objects.of(request.actor).exists(),
        has_censuses=Census.objects.of(request.actor).exists(),
    )


def _initial(request: StaffRequest) -> dict[str, Any]:
    query = request.GET.dict()
    if run := _named(request, Run, query.get("like")):
        return same_inputs(run)
    plan, census = _named(request, Plan, query.get("plan")), _named(request, Census, query.get("census"))
    changed = request.headers.get("HX-Trigger-Name", "")
    suggested = suggested_inputs(request.actor, plan=plan, census=None if changed == "plan" else census)
    if changed not in _FOLLOWERS:
        return suggested
    return query | {name: suggested[name] for name in _FOLLOWERS[changed] if suggested[name]}


def _named(request: StaffRequest, model: Any, pk: object) -> Any:
    return row_with_id(model.objects.of(request.actor), pk)

"""The calculator's form and its results. The address holds every input, so that it can be shared."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, get_args

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from accounts.access import View
from actuarial import InputError
from valuation.calculator.access import public
from valuation.calculator.calculation import Calculation
from valuation.calculator.documents import Scope
from valuation.calculator.forms import AMENDMENT, CalculatorForm, address, parameters
from valuation.calculator.inputs import Inputs
from valuation.calculator.methods import PERSONAL_METHODS
from valuation.calculator.results import summary, workbook
from valuation.calculator.results.amendment import amendment_of
from valuation.calculator.results.comparison import compare
from valuation.calculator.results.exit_ages import ExitAges, spouse_pension
from valuation.calculator.results.method_working import method_steps
from valuation.calculator.results.working import Working
from valuation.calculator.studies.catalogue import IZZATI
from web.downloads import download
from web.language import method_name

_VIEWS = [
    ("calculator:result", _("Summary")),
    ("calculator:by-age", _("By age")),
    ("calculator:working", _("Show the working")),
    ("calculator:amendment", _("Amendment")),
    ("calculator:exit-ages", _("By exit age")),
]


def calculated(view: Callable[[HttpRequest, Calculation], HttpResponseBase]) -> View:
    """Give the view the calculation that the address asks for, or else show the form with what was typed."""

    @public
    @wraps(view)
    def with_calculation(request: HttpRequest) -> HttpResponseBase:
        asked = any(name in request.GET for name in CalculatorForm.base_fields)
        typed = request.GET.dict()
        # The home page's "More options" brings what has been typed so far, which is not yet to be judged.
        form = CalculatorForm(typed) if asked and "more" not in typed else CalculatorForm(initial=typed)
        if form.is_valid():
            try:
                return view(request, Calculation(form.inputs))
            except InputError as error:
                form.refuse(error)
        return render(request, "calculator/form.html", {"form": form, "example": address(IZZATI)})

    return with_calculation


@calculated
def result(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    return _page(
        request,
        calculation,
        "result",
        headlines=list(summary.headlines(calculation)),
        table=summary.side_by_side(calculation),
        comparison=compare(calculation),
        charts=summary.age_charts(calculation),
        first_study=address(calculation.inputs.as_in_the_first_study()),
        multiple=summary.life_pension_multiple(calculation.inputs),
    )


@calculated
def by_age(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    return _page(request, calculation, "by_age", tables=summary.by_age(calculation))


@calculated
def working(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    inputs, ages = calculation.inputs, calculation.working_ages
    age = {str(age): age for age in ages}.get(request.GET.get("at", ""), min(inputs.age_today, ages[-1]))
    steps = Working(calculation, age)
    methods = [
        (method_name(key), inputs.cost_method in ("", key), list(method_steps(steps, key))) for key in PERSONAL_METHODS
    ]
    return _page(request, calculation, "working", **_choices(inputs, []), working=steps, methods=methods)


@calculated
def amendment(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    inputs = calculation.inputs
    shown = replace(inputs, cost_method=inputs.cost_method or "aan_whole")
    if inputs.amendment_age is None:
        shown = replace(shown, amendment_age=min(inputs.age_today, inputs.retirement_age - 1))
    choices = _choices(shown, [*AMENDMENT, "cost_method"])
    return _page(request, calculation, "amendment", **choices, amendment=amendment_of(calculation))


@calculated
def exit_ages(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    grid, spouse = ExitAges(calculation), spouse_pension(calculation.inputs)
    choices = _choices(replace(calculation.inputs, cost_method=grid.method), ["cost_method"])
    return _page(request, calculation, "exit_ages", **choices, grid=grid, spouse=spouse)


@calculated
def excel(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    return download(workbook.calculation_workbook(calculation), "calculation.xlsx")


@calculated
def exit_age_excel(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    return download(workbook.exit_age_workbook(calculation), "exit-ages.xlsx")


@calculated
def valuation_file(request: HttpRequest, calculation: Calculation) -> HttpResponseBase:
    for scope in get_args(Scope):
        if request.GET.get("scope") == scope:
            calculation = Calculation(calculation.inputs, scope)
    return download(json.dumps(calculation.document, indent=2).encode() + b"\n", "valuation.json")


def _page(request: HttpRequest, calculation: Calculation, name: str, **context: Any) -> HttpResponseBase:
    inputs = calculation.inputs
    frame = {
        "calculation": calculation,
        "form": CalculatorForm.showing(inputs),
        "query": urlencode(parameters(inputs)),
        "views": _VIEWS,
    }
    return render(request, f"calculator/{name}.html", frame | context)


def _choices(inputs: Inputs, names: list[str]) -> dict[str, Any]:
    """A page's own small form: the named fields, and the other inputs to carry along unseen."""
    form = CalculatorForm.showing(inputs)
    form.auto_id = "choice_%s"
    for name in names:
        form.fields[name].required = True
    carried = {name: text for name, text in parameters(inputs).items() if name not in names}
    return {"choices": [form[name] for name in names], "carried": carried}

"""The formulas that Hukama et al. (2025) use in place of the usual ones. Only that study's page shows them."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext as _

from valuation.calculator import service_tables
from valuation.calculator.calculation import Calculation
from valuation.calculator.figures import QUANTITIES, Column, Table
from valuation.calculator.forms import ESSENTIALS, CalculatorForm
from valuation.calculator.results.summary import Figure
from valuation.calculator.studies.catalogue import HUKAMA
from valuation.calculator.studies.reproduction import Check, Checks, printed_figures

FORMULAS = [
    "U_{x} = PVFB_{x} / B",
    "NC^{AAN} = (B − k × s_{a}) × U_{a} / ä_{a:r−a}",
    "AL^{AAN}_{x} = (B − k × s_{x}) × U_{x} − NC^{AAN} × ä_{x:r−x}",
    "NC^{ILP}_{x} = k × s_{x} × U_{x} / ä_{x:r−x}",
    "AL^{ILP}_{x} = PVFB_{x} − NC^{ILP}_{x} × U_{x} / ä_{r}",
    "L = c × (AL_{r−1} − Σ NC_{x})",
]
_CHANGEABLE = [*ESSENTIALS, "age", "salary_growth", "accrual", "annuity_factor", "commuted_share"]


class HukamaForm(CalculatorForm):
    """The study's inputs, of which some can be changed within the ages of its service table."""

    def __init__(self, query: Mapping[str, str]) -> None:
        typed = {name: query[name] for name in _CHANGEABLE if name in query}
        # The study's salary is the one at entry, whatever the entry age.
        super().__init__(typed or None, initial=asdict(HUKAMA) | {"salary_age": None})
        for name in _CHANGEABLE:
            self.fields[name].required = True
        ages = [MinValueValidator(service_tables.FIRST_AGE), MaxValueValidator(service_tables.RETIREMENT_AGE)]
        for name in ("entry_age", "age", "retirement_age"):
            self.fields[name].validators = list(ages)
        for name in ("annuity_factor", "commuted_share"):
            vars(self.fields[name]).pop("when")
        self.fields["salary"].help_text = _("The salary at the entry age.")
        self.fields["age"].help_text = _("The age a, from which the level cost is paid.")
        self.fields["annuity_factor"].help_text = _("The price of a yearly pension of 1.")

    def changeable(self) -> list[forms.BoundField]:
        return [self[name] for name in _CHANGEABLE]

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        if "age" in given and given["age"] == given.get("retirement_age"):
            self.add_error("age", _("These formulas need an age below the retirement age."))
        given["salary_age"] = given.get("entry_age")


def own_figures(calculation: Calculation) -> dict[tuple[str, int | None], float]:
    """By quantity and age, from the engine's salaries, present values and working annuities."""
    inputs, rows, benefit = calculation.inputs, calculation.rows, calculation.result["benefit"]
    start, last = inputs.age_today, inputs.retirement_age - 1
    unit = {age: rows[age]["pvfb"] / benefit for age in calculation.working_ages}
    accrual = {age: inputs.accrual * rows[age]["salary"] for age in unit}
    level_cost = (benefit - accrual[start]) * unit[start] / rows[start]["working_annuity"]
    figures: dict[tuple[str, int | None], float] = {}
    for age in unit:
        annuity = rows[age]["working_annuity"]
        if age >= start:
            figures["aan_nc", age] = level_cost
            figures["aan_al", age] = (benefit - accrual[age]) * unit[age] - level_cost * annuity
        figures["ilp_nc", age] = premium = accrual[age] * unit[age] / annuity
        figures["ilp_al", age] = rows[age]["pvfb"] - premium * unit[age] / calculation.retirement.worth
    for method in ("aan", "ilp"):
        paid = sum(figures.get((f"{method}_nc", age), 0) for age in unit)
        figures[f"{method}_lump_sum", None] = (inputs.commuted_share or 0) * (figures[f"{method}_al", last] - paid)
    return figures


def own_checks(calculation: Calculation) -> Checks:
    figures = own_figures(calculation)
    checks = [Check(each, figures[each.quantity, each.age]) for each in printed_figures("hukama-2025-own-formulas")]
    return Checks(checks, (HUKAMA.age_today, HUKAMA.retirement_age - 1), HUKAMA.retirement_age, _label)


def own_results(calculation: Calculation) -> dict[str, Any]:
    figures, quantities = own_figures(calculation), ["aan_nc", "aan_al", "ilp_nc", "ilp_al"]
    rows = [[age, *(figures.get((name, age)) for name in quantities)] for age in calculation.working_ages]
    columns = [Column(_("Age")), *(Column(_label(name), 2) for name in quantities)]
    return {
        "headlines": [
            Figure(QUANTITIES["benefit"], calculation.result["benefit"], ""),
            *(Figure(_label(name), figures[name, None], "") for name in ("aan_lump_sum", "ilp_lump_sum")),
        ],
        "table": Table(_("By the study's own formulas"), columns, rows, marked=calculation.inputs.age_today),
    }


def _label(quantity: str) -> str:
    method, _underscore, name = quantity.partition("_")
    figure = _("Lump sum") if name == "lump_sum" else QUANTITIES[name]
    return _("%(figure)s (the study's %(method)s)") % {"figure": figure, "method": method.upper()}

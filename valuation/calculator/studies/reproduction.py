"""A study's printed figures beside Purna's, which are computed each time."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from valuation.calculator.calculation import Calculation
from valuation.calculator.figures import QUANTITIES, Column, Table, quotient
from valuation.calculator.forms import AMENDMENT, CalculatorForm, address
from valuation.calculator.methods import PERSONAL_METHODS
from valuation.calculator.studies.catalogue import Case, Study
from web import formats

# A quantity that is printed more often than this gets a table of its own.
_FEW = 2


class Printed(NamedTuple):
    quantity: str
    age: int | None
    retirement_age: int
    value: Decimal


class Check(NamedTuple):
    printed: Printed
    computed: float

    @property
    def difference(self) -> float:
        return self.computed - float(self.printed.value)

    @property
    def relative_difference(self) -> float | None:
        return quotient(self.difference, float(self.printed.value))


@cache
def printed_figures(name: str) -> list[Printed]:
    with (Path(__file__).parent / "printed" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        _headings, *rows = csv.reader(file)
    return [Printed(name, int(age) if age else None, int(exit), Decimal(value)) for name, age, exit, value in rows]


def quantity_label(quantity: str) -> str:
    """The name of a column such as `pvfb`, `aan_nc` or `accumulated_nc.aan`."""
    if quantity in QUANTITIES:
        return str(QUANTITIES[quantity])
    name, _dot, method = quantity.partition(".")
    if not method:
        method, _underscore, name = quantity.rpartition("_")
    return f"{QUANTITIES[name]} ({PERSONAL_METHODS[method]})"


@dataclass(frozen=True)
class Checks:
    """Printed figures, with those at `key_ages` of the plan with this `retirement_age` put first."""

    checks: list[Check]
    key_ages: tuple[int, int]
    retirement_age: int
    label: Callable[[str], str] = quantity_label

    @property
    def largest_difference(self) -> float:
        return max(abs(check.relative_difference or 0) for check in self.checks)

    def key_figures(self) -> Table:
        checks = [
            check
            for series in self._series()
            for check in series
            if len(series) <= _FEW
            or (check.printed.age in self.key_ages and check.printed.retirement_age == self.retirement_age)
        ]
        return self._table(_("Key figures"), _("Figure"), checks, self._figure_and_age)

    def tables_by_age(self) -> Iterator[Table]:
        for series in self._series():
            if len(series) > _FEW:
                series.sort(key=lambda check: (check.printed.age, check.printed.retirement_age))
                yield self._table(self.label(series[0].printed.quantity), _("Age"), series, self._age)

    def _series(self) -> list[list[Check]]:
        series = defaultdict(list)
        for check in self.checks:
            series[check.printed.quantity].append(check)
        return list(series.values())

    @cached_property
    def _has_several_exit_ages(self) -> bool:
        return any(check.printed.retirement_age != self.retirement_age for check in self.checks)

    def _age(self, printed: Printed) -> str:
        if not self._has_several_exit_ages:
            return str(printed.age)
        return _("%(age)s, exit at %(exit)s") % {"age": printed.age, "exit": printed.retirement_age}

    def _figure_and_age(self, printed: Printed) -> str:
        label = self.label(printed.quantity)
        return label if printed.age is None else _("%(figure)s at age %(age)s") % {"figure": label, "age": printed.age}

    @staticmethod
    def _table(title: str, heading: str, checks: list[Check], name: Callable[[Printed], str]) -> Table:
        def row(check: Check) -> list[Any]:
            decimals = 6 if check.printed.quantity == "working_annuity" else 2
            figures = (formats.number(value, decimals) for value in (check.computed, check.difference))
            return [name(check.printed), formats.exact(check.printed.value), *figures, check.relative_difference]

        columns = [*map(Column, (heading, _("Printed"), "Purna", _("Difference"))), Column(_("Relative"), 5, True)]
        return Table(title, columns, [row(check) for check in checks])


class Reproduction:
    """One case of a study, as printed and under usual practice."""

    def __init__(self, study: Study, case: Case) -> None:
        inputs = case.inputs
        self.study, self.case = study, case
        self.as_printed = Calculation(inputs, case.amendment)
        self.usual = Calculation(study.usual_inputs(case), case.amendment)
        self.address = address(inputs, case.page)
        self.usual_address = address(self.usual.inputs, "amendment" if case.amendment else "result")
        form = CalculatorForm.showing(inputs)
        self.inputs = [*form.summary(), *(form.in_words(AMENDMENT) if case.amendment else ())]
        figures = printed_figures(case.name)
        plans = {inputs.retirement_age: self.as_printed} | {
            age: Calculation(self.as_printed.retiring_at(age))
            for age in {figure.retirement_age for figure in figures} - {inputs.retirement_age}
        }
        checks = [Check(each, _figure(plans[each.retirement_age], each.quantity, each.age)) for each in figures]
        self.checks = Checks(checks, (inputs.entry_age, inputs.age_today), inputs.retirement_age)

    def usual_practice(self) -> Table:
        age = self.case.inputs.age_today
        costs = [f"{method}_{name}" for method in self.study.methods for name in ("nc", "al")]
        benefit = [] if self.usual.inputs.paid_as == "none" else ["benefit"]
        rows = []
        for quantity in (*benefit, "pvfb", *costs):
            printed, usual = (_figure(each, quantity, age) for each in (self.as_printed, self.usual))
            rows.append([quantity_label(quantity), printed, usual, quotient(usual, round(printed, 2))])
        columns = [*map(Column, (_("Figure"), _("The study's inputs"), _("Usual practice"))), Column(_("Ratio"), 2)]
        return Table(
            self.case.title, columns, rows, _("In rupiah, at age %(age)s, by Purna's formulas.") % {"age": age}
        )


def _figure(calculation: Calculation, quantity: str, age: int | None) -> float:
    name, _dot, method = quantity.partition(".")
    if method:
        return calculation.result[name][method]
    return calculation.result[name] if name == "benefit" or age is None else calculation.rows[age][name]

"""One member's results and the working behind them, from the run's frozen inputs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from math import isclose
from typing import Any

import pandas as pd
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import actuarial
from valuation.census.models import Sex, Status
from valuation.plans.models.benefits import EXITS
from valuation.reports.presenting.tables import Cell, Row, Table, amount, decimal, words
from valuation.runs.models import Run
from valuation.runs.results import Member
from web import formats
from web.language import method_name

_years, _share = partial(decimal, decimals=2), partial(decimal, decimals=6)
COLUMNS: dict[str, tuple[Any, Callable[[Any], Cell]]] = {
    "time": (gettext_lazy("Time"), partial(decimal, decimals=1)),
    "age": (gettext_lazy("Age"), partial(decimal, decimals=1)),
    "service": (gettext_lazy("Service"), _years),
    "salary": (gettext_lazy("Salary"), amount),
    "in_service": (gettext_lazy("In service"), _share),
    **{kind: (label, _share) for kind, label in EXITS},
    "stay": (gettext_lazy("Staying"), _share),
    "name": (gettext_lazy("Benefit"), words),
    "probability": (gettext_lazy("Probability"), _share),
    "amount": (gettext_lazy("Amount"), amount),
    "worth": (gettext_lazy("Worth of 1"), partial(decimal, decimals=4)),
    "payment": (gettext_lazy("Expected payment"), amount),
    "discount": (gettext_lazy("Discount"), _share),
    "present_value": (gettext_lazy("Present value"), amount),
    "earned": (gettext_lazy("Share earned"), _share),
    "earned_next": (gettext_lazy("Share earned in a year"), _share),
    "accrued_amount": (gettext_lazy("Amount on today's salary"), amount),
    "accrued_amount_next": (gettext_lazy("Amount on next year's salary"), amount),
}
_WORKBOOK_ONLY = ("accrued_amount", "accrued_amount_next")


def shown_columns(frame: pd.DataFrame) -> list[str]:
    return [name for name in COLUMNS if name in frame]


@dataclass
class SampleLife:
    run: Run
    member: Member

    @cached_property
    def working(self) -> actuarial.Working:
        return actuarial.explain_member(self.run.document, self.member.census)

    @property
    def title(self) -> str:
        return " · ".join(filter(None, [self.member.results["id"], self.member.results["name"]]))

    @property
    def agrees(self) -> bool:
        """Whether today's engine gives the stored figures, to a hundredth or to nine digits."""
        stored, again = self.member.results, self.working.result
        return all(
            isclose(stored[name], again[name], rel_tol=1e-9, abs_tol=0.01) for name in again.keys() & stored.keys()
        )

    @property
    def facts(self) -> list[tuple[str, str]]:
        row, results = self.member.census.iloc[0], self.member.results
        facts = [(_("Status"), str(Status(results["status"]).label)), (_("Sex"), str(Sex(row["sex"]).label))]
        facts += [(_("Birth date"), date_format(row["birth_date"].date())), (_("Age"), str(results["age"]))]
        amounts = {"annual_pension": _("Yearly pension")}
        if self.working.outlooks:
            facts += [(_("Hire date"), date_format(row["hire_date"].date()))]
            facts += [(_("Service"), formats.number(results["service"], 2))]
            amounts = {"annual_salary": _("Yearly salary"), "past_salary_total": _("Past salaries")}
            amounts["contributions"] = _("Own contributions")
        given = {label: row[name] for name, label in amounts.items() if pd.notna(row[name])}
        return facts + [(label, formats.money(value, self.run.currency)) for label, value in given.items()]

    @property
    def results(self) -> Table:
        stored = self.member.results
        rows = [
            Row(
                method_name(method.key),
                [amount(stored[column]) for column in method.columns],
                "highlight" if method.key == self.run.funding_method else "",
            )
            for method in self.run.methods
        ]
        for name, label in (("pvfb", _("Present value of future benefits")), ("solvency", _("Solvency liability"))):
            rows.append(Row(label, [amount(None), amount(stored[name])], "total"))
        return Table(_("Stored results"), ["", _("Normal cost"), _("Actuarial liability")], rows, self.run.currency)

    @property
    def tables(self) -> list[Table]:
        if not self.working.outlooks:
            return [self._table(_("Expected payments"), self.working.payments)]
        now = self.working.outlooks["now"]
        notes = [
            _(
                "Present value = probability × amount × worth of 1 × discount. Their total is the present value of "
                "future benefits. Weighted by the share earned, it is the Projected Unit Credit liability: %(amount)s."
            )
            % {"amount": formats.money(now.exits["present_value"] @ now.exits["earned"], self.run.currency)}
        ]
        rates = [_("“In service” is before the year's retirements and “staying” is after. The four exits are rates.")]
        return [
            self._table(_("Benefits on each exit"), now.exits, notes),
            self._table(_("Years in service"), now.years, rates),
            self._table(_("Owed on leaving today"), self.working.solvency),
        ]

    def _table(self, title: str, frame: pd.DataFrame, notes: list[str] | None = None) -> Table:
        first, *others = (name for name in shown_columns(frame) if name not in _WORKBOOK_ONLY)
        rows = [
            Row(COLUMNS[first][1](row[first]).text, [COLUMNS[name][1](row[name]) for name in others])
            for row in frame.to_dict("records")
        ]
        if "present_value" in others:
            cells = [amount(frame[name].sum()) if name == "present_value" else words("") for name in others]
            rows.append(Row(_("Total"), cells, "total"))
        return Table(title, [COLUMNS[name][0] for name in (first, *others)], rows, self.run.currency, notes or [])

"""The commutation columns with which a calculation can be checked by hand."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

import actuarial
from valuation.calculator.calculation import Calculation
from valuation.calculator.documents import mortality_table
from valuation.calculator.figures import QUANTITIES, Column, Table

_SIGNIFICANT_DIGITS = 8


class Commutation:
    """`service` has the columns for members in service and `life` those for pensioners, each by age.

    They are one and the same where a whole mortality table governs the member from entry until death.
    """

    def __init__(self, calculation: Calculation, marked_age: int) -> None:
        inputs = self.inputs = calculation.inputs
        self.calculation, self.marked_age = calculation, marked_age
        self.life = self._columns(mortality_table(inputs.pensioner_table or inputs.table, inputs.age_shift))
        self.complete = inputs.retirement_age in self.life.index and bool(self.life.Nx.notna().all())
        other_rates = inputs.pensioner_table or inputs.withdrawal_rates or inputs.disability_rates
        self.single = self.complete and not other_rates and inputs.entry_age in self.life.index
        self.service = self.life if self.single else self._columns(self._service_table())

    def tables(self) -> Iterator[Table]:
        if self.single:
            yield self._table(_("Commutation columns"), self.life.loc[self.inputs.entry_age :], self._whole_life_note())
            return
        note = _(
            "Here qx counts every way of leaving service, lx starts from 100,000 at entry, and Nx adds up Dx to the "
            "retirement age only. So äx in this table is not the value of a life pension."
        )
        yield self._table(_("Commutation columns in service"), self.service, note)
        if self.complete:
            pensioners = self.life.loc[self.inputs.retirement_age :]
            yield self._table(_("Commutation columns in retirement"), pensioners, self._whole_life_note(), "′")

    def _columns(self, table: dict[str, Any]) -> Any:
        return actuarial.commutation(table, self.inputs.interest, self.inputs.sex).set_index("age")

    def _service_table(self) -> dict[str, Any]:
        years = self.calculation.from_entry.years[: len(self.calculation.working_ages)]
        leaving = (years.death + years.disability + years.withdrawal).clip(upper=1)
        return {"first": self.inputs.entry_age, "all": [*leaving, 1]}

    def _table(self, title: str, frame: Any, note: str, prime: str = "") -> Table:
        """A `prime` tells the pensioners' columns from those in service."""
        decimals = decimals_for(frame.Dx[self.inputs.retirement_age])
        symbols = {"q": 6, "l": 3, "D": decimals, "N": decimals, "ä": 6}
        columns = [Column(_("Age")), *(Column(f"{symbol}{prime}x", places) for symbol, places in symbols.items())]
        rows = [list(row) for row in frame[["qx", "lx", "Dx", "Nx", "annuity"]].itertuples()]
        if not prime:
            columns.append(Column(QUANTITIES["working_annuity"], 6))
            rows = [[*row, self.calculation.rows.get(row[0], {}).get("working_annuity")] for row in rows]
        return Table(title, columns, rows, note, marked=self.marked_age)

    @staticmethod
    def _whole_life_note() -> str:
        return _(
            "qx is the chance of dying within the year, and lx the number alive. Dx is lx discounted to age 0, "
            "Nx adds up Dx from that age on, and äx = Nx / Dx."
        )


def decimals_for(value: float) -> int:
    """Enough decimals for a hand calculation from the shown figure to agree with the result."""
    exponent = int(f"{value:e}".partition("e")[2])
    return max(4, _SIGNIFICANT_DIGITS - 1 - exponent)

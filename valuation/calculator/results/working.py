"""Each figure as its formula with the numbers put in. The results are the engine's; nothing is recomputed here."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from actuarial.shipped import SHIPPED_TABLES
from valuation.calculator.calculation import Calculation, retirement_in
from valuation.calculator.figures import QUANTITIES, Column, Table
from valuation.calculator.results.commutation import Commutation, decimals_for
from web import formats


class Step(NamedTuple):
    """Reads as `symbol = formula = numbers = result`."""

    label: Any
    symbol: str
    formula: str
    numbers: str
    result: str


def amount(value: float) -> str:
    return formats.number(value, 2)


def factor(value: float) -> str:
    return formats.number(value, 6)


def long_sum(terms: Sequence[str]) -> str:
    return " + ".join(terms if len(terms) <= 5 else [*terms[:2], "…", terms[-1]])


def growth(rate: float) -> str:
    return f"(1 {'−' if rate < 0 else '+'} {formats.exact(abs(rate))})"


class Working:
    """The benefit and the present values at one age. method_working.py goes on to the costs."""

    def __init__(self, calculation: Calculation, age: int) -> None:
        self.calculation, self.inputs, self.age = calculation, calculation.inputs, age
        self.commutation = Commutation(calculation, age)
        self.entry_age, self.retirement_age = self.inputs.entry_age, self.inputs.retirement_age
        outlooks = calculation.outlooks(age)
        self.traces = {self.entry_age: outlooks["entry"]} | {age: outlooks["now"]}
        self.retirement = retirement_in(outlooks["now"])

    def benefit_steps(self) -> Iterator[Step]:
        inputs, retirement = self.inputs, self.retirement
        last_age = self.retirement_age - (inputs.salary_at_exit == "last_year")
        yield from map(self._salary, dict.fromkeys([self.age, last_age]))
        if retirement is None:
            return
        if inputs.salary_basis != "final":
            yield self._average(last_age)
        yield Step(
            QUANTITIES["benefit"],
            "B",
            f"k × (r − e) × {f's_{{{last_age}}}' if inputs.salary_basis == 'final' else 'S'}",
            f"{formats.exact(inputs.accrual)} × {self.career} × {amount(retirement.base)}",
            amount(retirement.amount),
        )
        yield self._worth()
        if share := inputs.commuted_share:
            cash = share * retirement.amount * retirement.worth
            numbers = f"{formats.exact(share)} × {amount(retirement.amount)} × {factor(retirement.worth)}"
            yield Step(_("Commuted lump sum"), "L", "c × B × ä_{r}", numbers, amount(cash))
            numbers = f"(1 − {formats.exact(share)}) × {amount(retirement.amount)} / 12"
            monthly = (1 - share) * retirement.amount / 12
            yield Step(_("Monthly pension that remains"), "M", "(1 − c) × B / 12", numbers, amount(monthly))

    def present_value_steps(self) -> Iterator[Step]:
        for age, x in ({self.entry_age: "e"} | {self.age: "x"}).items():
            trace, at = self.traces[age], _("%(figure)s at age %(age)s")
            formula, numbers = "", ""
            if retirement := self.retirement:
                formula = f"B × ä_{{r}} × D_{{r}} / D_{{{x}}}"
                numbers = f"{amount(retirement.amount)} × {self.to_retirement(age)}"
            formula, numbers = self.with_early_exits(formula, numbers, "PV", self.early(age).present_value.sum())
            label = at % {"figure": QUANTITIES["pvfb"], "age": age}
            yield Step(label, f"PVFB_{{{x}}}", formula, numbers, amount(trace.pvfb))
            yield Step(
                at % {"figure": QUANTITIES["working_annuity"], "age": age},
                f"ä_{{{x}:r−{x}}}",
                f"(N_{{{x}}} − N_{{r}}) / D_{{{x}}}",
                f"({self._column('Nx', age)} − {self._column('Nx', self.retirement_age)}) / {self._column('Dx', age)}",
                factor(trace.working_annuity),
            )
            terms = [f"{self.salary(y)} × {self._column('Dx', y)}" for y in range(age, self.retirement_age)]
            yield Step(
                at % {"figure": pgettext("calculator", "Present value of future salaries"), "age": age},
                f"PVFS_{{{x}}}",
                f"Σ s_{{y}} × D_{{y}} / D_{{{x}}}",
                f"({long_sum(terms)}) / {self._column('Dx', age)}",
                amount(trace.pvfs),
            )

    def early_exits(self) -> Table | None:
        if not self.inputs.has_early_benefits:
            return None
        columns = {
            "name": Column(_("Benefit")),
            "age": Column(_("Exit age"), 1),
            "probability": Column(_("Probability"), 8),
            "amount": Column(_("Amount"), 2),
            "worth": Column(_("Value of 1"), 6),
            "discount": Column(_("Discount"), 6),
            "present_value": Column("PV", 2),
            "earned": Column(_("Share earned"), 6),
        }
        note = _("Members leave in the middle of the year. PV is the product of the four figures before it.")
        rows = list(self.early(self.age)[list(columns)].itertuples(index=False))
        return Table(_("Benefits on leaving before retirement"), list(columns.values()), rows, note)

    @property
    def career(self) -> str:
        return f"({self.retirement_age} − {self.entry_age})"

    def salary(self, age: int) -> str:
        return amount(self.calculation.rows[age]["salary"])

    def early(self, age: int) -> Any:
        exits = self.traces[age].exits
        return exits[exits.on != "retirement"]

    def to_retirement(self, age: int) -> str:
        """The numbers of ä_r × D_r / D_x."""
        survival = f"{self._column('Dx', self.retirement_age)} / {self._column('Dx', age)}"
        return f"{factor(self.retirement.worth)} × {survival}"

    def with_early_exits(self, formula: str, numbers: str, term: str, total: float) -> tuple[str, str]:
        """A retirement benefit's formula, and the sum of `term` over the other benefits where there are any."""
        if not self.inputs.has_early_benefits:
            return formula, numbers
        return f"{formula} + Σ {term}".removeprefix(" + "), f"{numbers} + {amount(total)}".removeprefix(" + ")

    def _column(self, name: str, age: int, *, pensioners: bool = False) -> str:
        frame = self.commutation.life if pensioners else self.commutation.service
        return formats.number(frame.at[age, name], decimals_for(frame.at[self.retirement_age, "Dx"]))

    def _salary(self, age: int) -> Step:
        inputs, start = self.inputs, self.inputs.age_of_salary
        label = _("%(figure)s at age %(age)s") % {"figure": QUANTITIES["salary"], "age": age}
        if age == start:
            return Step(label, f"s_{{{age}}}", "", "", self.salary(age))
        formula = f"s_{{{start}}} × (1 + g)^{{{age} − {start}}}"
        numbers = f"{amount(inputs.salary)} × {growth(inputs.salary_growth)}^{{{formats.number(age - start)}}}"
        if inputs.merit:
            levels = SHIPPED_TABLES[inputs.merit].rates()["all"]
            now, then = (formats.exact(levels[min(y - self.entry_age, len(levels) - 1)]) for y in (age, start))
            formula, numbers = f"{formula} × merit_{{{age}}} / merit_{{{start}}}", f"{numbers} × {now} / {then}"
        return Step(label, f"s_{{{age}}}", formula, numbers, self.salary(age))

    def _average(self, last_age: int) -> Step:
        inputs, ages = self.inputs, self.calculation.working_ages
        if inputs.salary_basis == "final_average":
            ages = range(self.entry_age, last_age + 1)[-inputs.average_years :]
        terms = [self.salary(age) for age in ages]
        if inputs.past_salary_total and self.age > self.entry_age:
            to_come = sum(self.calculation.column("salary", range(self.age, self.retirement_age)))
            terms[: self.age - self.entry_age] = [amount(self.retirement.base * len(ages) - to_come)]
        formula = f"({long_sum([f's_{{{age}}}' for age in ages])}) / {len(ages)}"
        numbers = f"({long_sum(terms)}) / {len(ages)}"
        return Step(_("Average salary"), "S", formula, numbers, amount(self.retirement.base))

    def _worth(self) -> Step:
        inputs, worth = self.inputs, factor(self.retirement.worth)
        if inputs.paid_as == "lump_sum":
            return Step(_("A lump sum is paid once, so no annuity applies"), "ä_{r}", "", "", worth)
        if inputs.annuity_factor:
            return Step(_("Fixed annuity factor"), "ä_{r}", "", "", worth)
        label = _("Value at retirement of a life pension of 1 a year")
        if not self.commutation.complete:
            return Step(label, "ä_{r}", "", "", worth)
        formula = "N_{r} / D_{r}" if self.commutation.single else "N′_{r} / D′_{r}"
        numbers = " / ".join(self._column(name, self.retirement_age, pensioners=True) for name in ("Nx", "Dx"))
        if (m := inputs.payments_per_year) > 1:
            formula, numbers = f"{formula} − (m − 1) / 2m", f"{numbers} − {m - 1} / {2 * m}"
        return Step(label, "ä_{r}", formula, numbers, worth)

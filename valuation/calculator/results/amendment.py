"""A change of the accrual rate, for future service only or for all service, as Sandy (2017) studies it."""

from django.utils.translation import gettext as _

from valuation.calculator.calculation import Calculation
from valuation.calculator.figures import QUANTITIES, Column, Table, quotient
from valuation.calculator.methods import PERSONAL_METHODS
from valuation.calculator.results.summary import amounts_chart
from web.charts import Chart
from web.language import method_name


class Amendment:
    def __init__(self, before: Calculation, age: int) -> None:
        self.age = age
        self.method = before.inputs.cost_method or "aan_whole"
        self.ages = range(age, before.inputs.retirement_age)
        self.plans = {
            _("Before"): before,
            _("Future service only"): Calculation(before.inputs, "future_service"),
            _("All service"): Calculation(before.inputs, "all_service"),
        }

    def benefit(self) -> Table:
        rows = [
            self._row(QUANTITIES["benefit"], [plan.result["benefit"] for plan in self.plans.values()]),
            self._row(QUANTITIES["pvfb"], self._at(self.age, "pvfb")),
        ]
        return self._table(_("The benefit, valued at age %(age)s") % {"age": self.age}, _("Figure"), rows)

    def normal_costs(self) -> Table:
        return self._by_method(_("Normal cost at age %(age)s"), "nc")

    def liabilities(self) -> Table:
        return self._by_method(_("Actuarial liability at age %(age)s"), "al")

    def by_age(self) -> Table:
        rows = [self._row(age, self._at(age, f"{self.method}_nc")) for age in self.ages]
        return self._table(self._title_by_age(), _("Age"), rows)

    def chart(self) -> Chart:
        series = {name: plan.column(f"{self.method}_nc", self.ages) for name, plan in self.plans.items()}
        return amounts_chart(self._title_by_age(), self.ages, series)

    def _title_by_age(self) -> str:
        return f"{_('Normal cost by age')}: {method_name(self.method)}"

    def _by_method(self, title: str, quantity: str) -> Table:
        rows = [self._row(method_name(key), self._at(self.age, f"{key}_{quantity}")) for key in PERSONAL_METHODS]
        return self._table(title % {"age": self.age}, _("Method"), rows, marked=method_name(self.method))

    def _at(self, age: int, name: str) -> list[float]:
        return [plan.rows[age][name] for plan in self.plans.values()]

    def _table(self, title: str, heading: str, rows: list[list[object]], marked: str | None = None) -> Table:
        ratios = [Column(_("Future service ÷ before"), 4), Column(_("All service ÷ before"), 4)]
        return Table(title, [Column(heading), *map(Column, self.plans), *ratios], rows, marked=marked)

    @staticmethod
    def _row(heading: object, amounts: list[float]) -> list[object]:
        before, *amended = amounts
        return [heading, *amounts, *(quotient(amount, before) for amount in amended)]


def amendment_of(calculation: Calculation) -> Amendment | None:
    age = calculation.inputs.amendment_age
    return None if age is None else Amendment(calculation, age)

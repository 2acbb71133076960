"""The benefit, the methods side by side, and the figures by age."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

import actuarial
from valuation.calculator.calculation import Calculation
from valuation.calculator.figures import QUANTITIES, Column, Table
from valuation.calculator.inputs import Inputs
from valuation.calculator.methods import PERSONAL_METHODS
from web import charts
from web.language import method_name

# Past this ratio between the highest and the lowest cost, a linear axis flattens most of the lines.
_WIDE_RANGE = 30


class Figure(NamedTuple):
    label: Any
    amount: float
    note: str


def headlines(calculation: Calculation) -> Iterator[Figure]:
    inputs, benefit = calculation.inputs, calculation.result["benefit"]
    ages = {"retirement": inputs.retirement_age, "age": inputs.age_today}
    if inputs.paid_as == "lump_sum":
        yield Figure(_("Lump sum"), benefit, _("Paid once, at age %(retirement)s") % ages)
    elif inputs.paid_as == "pension":
        if share := inputs.commuted_share:
            yield Figure(_("Yearly pension"), benefit, _("Before the lump sum is taken"))
            cash = share * benefit * calculation.retirement.worth
            yield Figure(_("Commuted lump sum"), cash, _("Paid once, at age %(retirement)s") % ages)
            yield Figure(_("Monthly pension that remains"), (1 - share) * benefit / 12, _("After the lump sum"))
        else:
            yield Figure(_("Yearly pension"), benefit, _("For life, from age %(retirement)s") % ages)
            yield Figure(_("Monthly pension"), benefit / 12, _("A twelfth of the yearly pension"))
    yield Figure(QUANTITIES["pvfb"], calculation.today["pvfb"], _("Today, at age %(age)s") % ages)


def side_by_side(calculation: Calculation) -> Table:
    inputs, today, accumulated = calculation.inputs, calculation.today, calculation.result["accumulated_nc"]
    note = _(
        "In rupiah. The normal cost is the contribution for the year from age %(age)s, and the liability is what the "
        "fund should hold at that age. The last figure adds up every year's normal cost, with interest, at age "
        "%(retirement)s."
    )
    return Table(
        _("The methods side by side"),
        [Column(_("Method")), *(Column(QUANTITIES[name]) for name in ("nc", "al", "accumulated_nc"))],
        [[method_name(key), today[f"{key}_nc"], today[f"{key}_al"], accumulated[key]] for key in _methods(inputs)],
        note % {"age": inputs.age_today, "retirement": inputs.retirement_age},
        marked=inputs.cost_method and method_name(inputs.cost_method),
    )


def by_age(calculation: Calculation) -> list[Table]:
    def table(title: str, columns: dict[str, Column]) -> Table:
        rows = [[age, *(row[name] for name in columns)] for age, row in calculation.rows.items()]
        return Table(title, [Column(_("Age")), *columns.values()], rows, marked=calculation.inputs.age_today)

    def of_methods(quantity: str) -> dict[str, Column]:
        return {f"{key}_{quantity}": Column(PERSONAL_METHODS[key]) for key in _methods(calculation.inputs)}

    decimals = {"salary": 0, "pvfb": 0, "working_annuity": 6}
    return [
        table(_("Normal cost by age"), of_methods("nc")),
        table(_("Actuarial liability by age"), of_methods("al")),
        table(_("Salary and present value"), {name: Column(QUANTITIES[name], decimals[name]) for name in decimals}),
    ]


def age_charts(calculation: Calculation) -> list[charts.Chart]:
    # These two are equal for a member whom the plan covers from entry, and one line would hide the other.
    names = PERSONAL_METHODS | {"ean": f"{PERSONAL_METHODS['ean']} = {PERSONAL_METHODS['ilp']}"}
    del names["ilp"]

    def series(quantity: str, ages: range) -> dict[str, list[float]]:
        return {str(name): calculation.column(f"{key}_{quantity}", ages) for key, name in names.items()}

    working = calculation.working_ages
    all_ages = range(working.start, working.stop + 1)
    return [
        amounts_chart(_("Normal cost by age"), working, series("nc", working)),
        amounts_chart(_("Actuarial liability by age"), all_ages, series("al", all_ages)),
    ]


def amounts_chart(title: str, ages: range, series: dict[str, Any], x_title: str = "") -> charts.Chart:
    amounts = [amount for line in series.values() for amount in line if amount is not None]
    wide = min(amounts) >= 1 and max(amounts) > _WIDE_RANGE * min(amounts)
    # Nine digits on every tick would leave a phone little room for the lines.
    unit, y_title = (10**6, _("Rp million")) if max(amounts) >= 10**7 else (1, "Rp")
    return charts.lines(
        title=title,
        x=ages,
        series={name: [amount and amount / unit for amount in line] for name, line in series.items()},
        x_title=x_title or _("Age"),
        y_title=_("%(unit)s, logarithmic scale") % {"unit": y_title} if wide else y_title,
        logarithmic=wide,
    )


def life_pension_multiple(inputs: Inputs) -> float:
    """How many times the first study's lump sum it costs to pay the same amount every year for life."""
    study = inputs.as_in_the_first_study()
    columns = actuarial.commutation(study.table, study.interest, study.sex)
    return columns.annuity[columns.age == study.retirement_age].item()


def _methods(inputs: Inputs) -> list[str]:
    """The chosen method comes first, where a phone shows it without scrolling."""
    return sorted(PERSONAL_METHODS, key=lambda key: key != inputs.cost_method)

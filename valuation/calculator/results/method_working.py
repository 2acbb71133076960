"""Each cost method's formulas with the numbers put in."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from valuation.calculator.figures import QUANTITIES
from valuation.calculator.methods import VARIANTS
from valuation.calculator.results.working import Step, Working, amount, factor, growth, long_sum
from web import formats

Line = tuple[str, str]  # a formula, and the same with its numbers


def method_steps(working: Working, key: str) -> Iterator[Step]:
    calculation, row = working.calculation, working.calculation.rows[working.age]
    if key == "tuc":
        yield from _earned_benefits(working)
    normal_cost, liability = _lines(working, key)
    steps = [
        Step(QUANTITIES["nc"], "NC_{x}", *normal_cost, amount(row[f"{key}_nc"])),
        Step(QUANTITIES["al"], "AL_{x}", *liability, amount(row[f"{key}_al"])),
    ]
    # This method's normal cost is found from its liability.
    yield from reversed(steps) if key == "aan_service" else steps
    interest = growth(working.inputs.interest)
    terms = [
        f"{amount(calculation.rows[age][f'{key}_nc'])} × {interest}^{{{working.retirement_age - age}}}"
        for age in calculation.working_ages
    ]
    accumulated = amount(calculation.result["accumulated_nc"][key])
    yield Step(QUANTITIES["accumulated_nc"], "", "Σ NC_{y} × (1 + i)^{r − y}", long_sum(terms), accumulated)


def _lines(working: Working, key: str) -> tuple[Line, Line]:
    """The normal cost and the liability."""
    if key in ("puc", "tuc"):
        return _projected_unit_credit(working) if key == "puc" else _traditional_unit_credit(working)
    now, entry = working.traces[working.age], working.traces[working.entry_age]
    row, variant, salary = working.calculation.rows[working.age], VARIANTS[key], working.salary(working.age)
    pvfb, cost = amount(now.pvfb), amount(row[f"{key}_nc"])
    if key == "aan_service":
        numbers = f"({pvfb} − {amount(row['aan_service_al'])}) / {amount(now.pvfs)} × {salary}"
        return (variant.normal_cost, numbers), _projected_unit_credit(working)[1]
    if key == "ean_percent":
        return (
            (variant.normal_cost, f"{amount(entry.pvfb)} / {amount(entry.pvfs)} × {salary}"),
            (variant.liability, f"{pvfb} − {cost} / {salary} × {amount(now.pvfs)}"),
        )
    spread, over = {"aan": (entry, now), "aan_whole": (now, now), "ean": (entry, entry), "ilp": (entry, entry)}[key]
    return (
        (variant.normal_cost, f"{amount(spread.pvfb)} / {factor(over.working_annuity)}"),
        (variant.liability, f"{pvfb} − {cost} × {factor(now.working_annuity)}"),
    )


def _projected_unit_credit(working: Working) -> tuple[Line, Line]:
    variant, early = VARIANTS["puc"], working.early(working.age)
    cost = liability = ("", "")
    if working.retirement:
        value = amount(working.traces[working.age].pvfb - early.present_value.sum())
        symbol = "(PVFB_{x} − Σ PV)" if working.inputs.has_early_benefits else "PVFB_{x}"
        cost = variant.normal_cost.replace("PVFB_{x}", symbol), f"{value} / {working.career}"
        service = f"({working.age} − {working.entry_age})"
        liability = variant.liability.replace("PVFB_{x}", symbol), f"{value} × {service} / {working.career}"
    this_year = early.present_value * (early.earned_next - early.earned)
    return (
        working.with_early_exits(*cost, _("PV × share earned this year"), this_year.sum()),
        working.with_early_exits(*liability, _("PV × share earned"), (early.present_value * early.earned).sum()),
    )


def _traditional_unit_credit(working: Working) -> tuple[Line, Line]:
    variant, early = VARIANTS["tuc"], working.early(working.age)
    cost = liability = ("", "")
    if working.retirement:
        so_far, in_a_year = (step.result for step in _earned_benefits(working))
        cost = variant.normal_cost, f"({in_a_year} − {so_far}) × {working.to_retirement(working.age)}"
        liability = variant.liability, f"{so_far} × {working.to_retirement(working.age)}"
    unit = early.probability * early.worth * early.discount
    now, next_year = unit * early.earned * early.accrued_amount, unit * early.earned_next * early.accrued_amount_next
    return (
        working.with_early_exits(*cost, _("PV earned this year, on the salary to date"), (next_year - now).sum()),
        working.with_early_exits(*liability, _("PV earned, on the salary to date"), now.sum()),
    )


def _earned_benefits(working: Working) -> Iterator[Step]:
    if (row := working.retirement) is None:
        return
    for x, age, accrued, share in (
        ("x", working.age, row.accrued_amount, row.earned),
        ("x+1", working.age + 1, row.accrued_amount_next, row.earned_next),
    ):
        service, base = f"({age} − {working.entry_age})", amount(accrued / row.factor)
        yield Step(
            _("Benefit earned by age %(age)s") % {"age": age},
            f"B_{{{x}}}",
            f"k × ({x} − e) × S_{{{x}}}",
            f"{formats.exact(working.inputs.accrual)} × {service} × {base}",
            amount(accrued * share),
        )

"""The methods compared in words. Every claim is read off the computed figures."""

from collections.abc import Callable, Iterator
from math import isclose
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from valuation.calculator.calculation import Calculation
from valuation.calculator.methods import PERSONAL_METHODS
from web import formats
from web.language import method_name

# Contributions within this share of the benefit's value are said to pay for it.
_NEAR = 0.005


class Comparison(NamedTuple):
    member: list[str]
    fund: list[str]
    excesses: list[tuple[str, str]]
    shortfalls: list[tuple[str, str]]


def compare(calculation: Calculation) -> Comparison | None:
    """None where no benefit is ever paid, so that there is nothing to compare."""
    if not calculation.from_entry.pvfb:
        return None
    cover = contributions_per_benefit(calculation)
    multiples = {key: (method_name(key), formats.number(value, 2)) for key, value in cover.items()}
    return Comparison(
        list(_for_the_member(calculation)),
        list(_for_the_fund(calculation)),
        [multiples[key] for key in cover if cover[key] > 1 + _NEAR],
        [multiples[key] for key in cover if cover[key] < 1 - _NEAR],
    )


def contributions_per_benefit(calculation: Calculation) -> dict[str, float]:
    """The value at entry of each method's normal costs, as a multiple of the value at entry of the benefits."""
    trace = calculation.from_entry
    weights = dict(zip(trace.years.age, trace.years.stay * trace.years.discount, strict=True))
    return {
        key: sum(weights.get(age, 0) * calculation.rows[age][f"{key}_nc"] for age in calculation.working_ages)
        / trace.pvfb
        for key in PERSONAL_METHODS
    }


def _for_the_member(calculation: Calculation) -> Iterator[str]:
    first, last = calculation.working_ages[0], calculation.working_ages[-1]
    yield _(
        "Over the whole career, the contributions come to least under %(methods)s: %(amount)s with interest."
    ) % _extreme(min, calculation.result["accumulated_nc"])
    yield _("The first year is cheapest under %(methods)s, at %(amount)s.") % _extreme(
        min, _of_methods(calculation, first, "nc")
    )
    peaks = {key: max(calculation.column(f"{key}_nc", range(first, last + 1))) for key in PERSONAL_METHODS}
    yield _("The dearest single year is lowest under %(methods)s, at %(amount)s.") % _extreme(min, peaks)


def _for_the_fund(calculation: Calculation) -> Iterator[str]:
    ages, age = calculation.working_ages, calculation.inputs.age_today
    yield _("The fund receives most under %(methods)s: %(amount)s with interest.") % _extreme(
        max, calculation.result["accumulated_nc"]
    )
    # At entry and at retirement every method has the same liability.
    age = age if age in ages[1:] else ages[len(ages) // 2]
    if age > ages.start:
        liabilities = _of_methods(calculation, age, "al")
        yield _(
            "At age %(age)s the liability is highest under %(methods)s, at %(amount)s. A fund that holds this much "
            "has put the most aside for the member."
        ) % (_extreme(max, liabilities) | {"age": age})
        yield _("It is lowest under %(methods)s, at %(amount)s, which leaves the most to later years.") % _extreme(
            min, liabilities
        )


def _of_methods(calculation: Calculation, age: int, quantity: str) -> dict[str, float]:
    return {key: calculation.rows[age][f"{key}_{quantity}"] for key in PERSONAL_METHODS}


def _extreme(choose: Callable[..., float], amounts: dict[str, float]) -> dict[str, Any]:
    """The least or the greatest amount, and every method that has it."""
    amount = choose(amounts.values())
    names = [f"“{method_name(key)}”" for key in amounts if isclose(amounts[key], amount, rel_tol=1e-9, abs_tol=0.005)]
    *others, last = names
    methods = _("%(others)s and %(last)s") % {"others": ", ".join(others), "last": last} if others else last
    return {"methods": methods, "amount": formats.money(amount)}

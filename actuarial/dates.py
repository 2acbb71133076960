"""Ages and service from dates. Every function takes one date or an array of them."""

from collections.abc import Callable
from datetime import date

import numpy as np

from actuarial.arrays import Dates, Ints

DateLike = date | np.datetime64 | Dates
ONE_DAY = np.timedelta64(1, "D")


def months_between(start: DateLike, end: DateLike) -> Ints:
    """Completed months. A month is also complete when `end` is the last day of its month."""
    start, end = _days(start), _days(end)
    start_month, end_month = start.astype("datetime64[M]"), end.astype("datetime64[M]")
    ends_its_month = (end + ONE_DAY).astype("datetime64[M]") > end_month
    incomplete = (end - end_month < start - start_month) & ~ends_its_month
    return (end_month - start_month).astype(np.int64) - incomplete


def nearest_years(months: Ints) -> Ints:
    return (months + 6) // 12


def age_at(birth_date: DateLike, valuation_date: date, rule: str = "nearest") -> Ints:
    """x: the age at the `nearest` or the `last` birthday."""
    rounding = 6 if rule == "nearest" else 0
    return _by_day(birth_date, lambda days: (months_between(days, valuation_date) + rounding) // 12)


def service_months(hire_date: DateLike, valuation_date: date) -> Ints:
    """12σ. The valuation date itself is served, so 1 January to 31 December is a year."""
    return _by_day(hire_date, lambda days: months_between(days, np.datetime64(valuation_date) + ONE_DAY))


def add_years(day: date, years: int) -> date:
    """The same day in another year, or 28 February for a leap day that the year lacks."""
    try:
        return day.replace(year=day.year + years)
    except ValueError:
        return day.replace(year=day.year + years, day=28)


def _days(value: DateLike) -> Dates:
    return np.asarray(value).astype("datetime64[D]", copy=False)


def _by_day(value: DateLike, function: Callable[[Dates], Ints]) -> Ints:
    """Calendar arithmetic is slow, and a large census has far fewer dates than members: do each day once."""
    days = _days(value)
    numbers = days.view(np.int64)
    if days.size > 1 and (span := int(numbers.max()) - int(numbers.min()) + 1) < days.size:
        first = numbers.min()
        return function((first + np.arange(span)).view("datetime64[D]")).take(numbers - first)
    return function(days)

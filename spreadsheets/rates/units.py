"""Decides what kind of table some figures are, and their unit: from the file's words, and else from their look."""

import math
from itertools import pairwise
from statistics import median

from spreadsheets.rates import words
from spreadsheets.rates.figures import Figure
from spreadsheets.rates.model import POWERS_OF_TEN, QuestionError, Series

_INCREASE = r"increases?|growth|raises?|kenaikan|pertumbuhan"
_HIGHEST_YIELD = 0.25


def unit_of_deaths(figures: list[Figure]) -> str | None:
    """The unit in which these would be rates of death, if they reach the old ages and rise as such rates do.

    At 90, every table lies within a factor of three of 0.2, while the units lie ten or more apart.
    """
    old = [figure for figure in figures if 80 <= figure.span.start <= 99 and figure.value > 0]
    if len(old) < 3 or old[-1].value <= old[0].value:
        return None
    power = math.log10(median(figure.value / (0.2 * 1.09 ** (figure.span.start - 90)) for figure in old))
    return next((unit for unit, own in POWERS_OF_TEN.items() if abs(power - own) < 0.48), None)


def look_like_lives(figures: list[Figure]) -> bool:
    values = [figure.value for figure in figures]
    falling = all(before >= after for before, after in pairwise(values))
    return falling and values[0] > values[-1] and values[0] >= 1000


def look_like_levels(figures: list[Figure]) -> bool:
    values = [figure.value for figure in figures]
    return values[0] in (1, 100) and values[-1] > values[0] and all(a <= b < 1.5 * a for a, b in pairwise(values))


def unit_of(series: Series, figures: list[Figure], kind: str | None) -> str:
    """The unit of the cells that carry no sign of their own. Raises `QuestionError` where nothing settles it."""
    if kind == "merit":
        return _merit_unit(series, figures)
    bare = [figure for figure in figures if figure.unit is None and figure.value != 0]
    signs = {figure.unit for figure in figures if figure.unit}
    if not bare:
        return signs.pop() if signs else "one"
    largest = max(bare, key=lambda figure: abs(figure.value))
    question = QuestionError("unit", largest.remark("which_unit"))
    evident = unit_of_deaths(bare) if kind == "mortality" and not series.survival else None
    if "lives" in series.units or (not series.units and kind != "yield_curve" and look_like_lives(bare)):
        return "lives"
    if len(series.units) > 1:
        raise question
    # A workbook stores the 5% that it shows as 0.05, whatever the heading says.
    may_be_formatted = abs(largest.value) <= 1 and all(figure.entry.rate.native for figure in bare)
    if stated := next(iter(series.units), None):
        if stated == "percent" and may_be_formatted:
            if evident or (kind == "yield_curve" and abs(largest.value) <= _HIGHEST_YIELD):
                return evident or "one"
            raise question
        if stated != "one" and evident not in (None, stated):
            raise question
        return stated
    if signs and not may_be_formatted:
        raise question
    if evident:
        return evident
    if kind == "yield_curve":
        if _HIGHEST_YIELD < abs(largest.value) <= 1 or abs(largest.value) > 100 * _HIGHEST_YIELD:
            raise question
        return "percent" if abs(largest.value) > 1 else "one"
    if abs(largest.value) > 1 or (series.by != "service" and not series.survival and _too_high(bare, kind)):
        raise question
    return "one"


def _too_high(figures: list[Figure], kind: str | None) -> bool:
    """Whether rates at working ages are too high to be fractions, even for disabled lives or restless staff."""
    last, highest = (55, 0.06) if kind == "mortality" else (45, 0.4)
    working = [figure.value for figure in figures if 15 <= figure.span.start <= last]
    return bool(working) and median(working) > highest


def _merit_unit(series: Series, figures: list[Figure]) -> str:
    values = [figure.value for figure in figures]
    signed = any(figure.unit for figure in figures)
    percent = signed or series.units == {"percent"}
    increases = words.says(f"{series.heading} {series.title}", _INCREASE)
    rising = values[-1] > values[0] and all(before <= after for before, after in pairwise(values))
    if look_like_levels(figures) or (min(values) >= 50 and rising):
        return "level"
    if percent and max(values) < 50:
        # A workbook's 0.03 under "%" may be shown as 3%.
        if all(figure.unit or figure.value == 0 for figure in figures) or (not signed and max(values) > 1):
            return "percent"
    elif increases and max(values) < 0.3:
        return "one"
    elif not increases and rising and max(values) >= 1:
        return "level"
    raise QuestionError("unit", figures[0].remark("which_merit"))

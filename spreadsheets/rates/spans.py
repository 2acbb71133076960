"""A row's label: an age, a band of ages, or a term."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from spreadsheets.rates.model import LAST_YEAR

_NUMBER = r"(\d{1,4}(?:\.\d{1,17})?)"
_DECORATION = r"\b(ages?|usia|umur|masa kerja|tenor|old)\b|(?<![a-z])(years?|yrs?|y|tahun|thn|th)\b\.?|[\[\]()*]"
_TO = r"(?:-+|~|\.\.+|to|s ?[/.]? ?d\.?|sampai(?: dengan)?|hingga)"
_AND = r"(?:and|or|&|dan|atau) "
_ABOVE = rf"(?:\+|-|>=?|dst|dan seterusnya|(?:{_AND})?ke ?atas|{_AND}(?:over|above|older|up|more|lebih))"
_BELOW = rf"(?:(?:{_AND})?ke ?bawah|{_AND}(?:under|below|younger|less|kurang))"
_UNDER = r"(?:<|under|below|less than|di ?bawah|kurang dari)"
_OVER = r"(?:>|over|above|more than|di ?atas|lebih dari)"

# Each pattern, with what to add to its lower and to its upper number. None is an open end.
_FORMS: tuple[tuple[str, int | None, int | None], ...] = (
    (_NUMBER, 0, 0),
    (rf"{_NUMBER} ?{_TO} ?{_NUMBER}", 0, 0),
    (rf"{_NUMBER} ?(?:{_TO} ?{_UNDER}|<= ?[a-z]+ ?<) ?{_NUMBER}", 0, -1),
    (rf"{_NUMBER} ?<= ?[a-z]+ ?<= ?{_NUMBER}", 0, 0),
    (rf"{_NUMBER} ?< ?[a-z]+ ?<= ?{_NUMBER}", 1, 0),
    (rf"{_OVER} ?{_NUMBER} ?{_TO} ?{_NUMBER}", 1, 0),
    (rf"{_NUMBER} ?{_ABOVE}", 0, None),
    (rf"(?:x ?)?(?:>=|=>|from|mulai) ?{_NUMBER}", 0, None),
    (rf"(?:x ?)?{_OVER} ?{_NUMBER}", 1, None),
    (rf"{_NUMBER} ?{_BELOW}", None, 0),
    (rf"(?:x ?)?(?:<=|=<|up to|(?!-){_TO}) ?{_NUMBER}", None, 0),
    (rf"(?:x ?)?{_UNDER} ?{_NUMBER}", None, -1),
)


class Span(NamedTuple):
    """From `low` to `high` years, both included. None is an open end."""

    low: float | None
    high: float | None

    @property
    def start(self) -> float:
        return -1 if self.low is None else self.low


@lru_cache(maxsize=4096)
def parse_span(text: str) -> Span | None:
    """
    >>> parse_span("20 s.d. 29 tahun"), parse_span("> 55"), parse_span("6M")
    (Span(low=20.0, high=29.0), Span(low=56.0, high=None), Span(low=0.5, high=0.5))
    """
    if len(text) > 60:
        return None
    text = unicodedata.normalize("NFKC", text).lower().replace(",", ".").replace("≤", "<=").replace("≥", ">=")
    text = re.sub(r"^\[(\d+) ?[.;-] ?(\d+)\)$", r"\1 - < \2", text)
    text = " ".join(re.sub(_DECORATION, " ", re.sub("[‐-―−]", "-", text)).split()).removesuffix(".")
    if months := re.fullmatch(rf"{_NUMBER} ?(m|mo|mths?|months?|bulan|bln)", text):
        return _within_limits(Span(float(months[1]) / 12, float(months[1]) / 12))
    for pattern, to_low, to_high in _FORMS:
        if found := re.fullmatch(pattern, text):
            numbers = [float(number) for number in found.groups()]
            low = None if to_low is None else numbers[0] + to_low
            return _within_limits(Span(low, None if to_high is None else numbers[-1] + to_high))
    return None


def _within_limits(span: Span) -> Span | None:
    low, high = span.low or 0, LAST_YEAR if span.high is None else span.high
    return span if 0 <= low <= high <= LAST_YEAR else None

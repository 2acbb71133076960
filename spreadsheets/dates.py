"""Dates as people type them: `11/03/1974`, `11 Maret 1974`, `11-Mar-74`, `19740311`, Excel's 27099."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import Literal, get_args

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from spreadsheets.cells import NOTHING, Cells, Mask

Order = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[Order, ...] = get_args(Order)

# Enough to tell a row of data from a title or a footnote.
LOOKS_LIKE_A_DATE = (
    r"(?i)^(\d{1,4}[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ']+\d{1,4}([^\d.]|$)|\d{5}$|\d{8}$"
    r"|[a-z]{3,9}\.? \d{1,2}[a-z]*,? \d{4}|\d{1,2}[a-z]{3}\d{2})"
)
MONTH_NAMES = (
    "jan januari january djanuari",
    "feb peb febr februari pebruari february febuari",
    "mar mrt maret march mac",
    "apr april",
    "mei may",
    "jun juni june djuni",
    "jul juli july djuli",
    "agu ags agt agst agus agust agts agustus aug august ogos",
    "sep sept september",
    "okt oct oktober october",
    "nov nop november nopember",
    "des dec desember december disember",
)

_MONTHS = {name: number for number, names in enumerate(MONTH_NAMES, 1) for name in names.split()}
# Late in the day in UTC it is tomorrow in Indonesia, so such a time stays and makes its cell unreadable.
_TIME = (
    r"(?i)(\d)(?:[ t,]+|:)(?:\d{1,2}[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?"
    r"(?: ?(?:wi(?:b|ta?)|[+-]0[1-9](?::?\d\d)?))?"
    r"|(?:0\d|1[0-2]):\d\d:\d\d(?:\.\d+)? ?(?:z|utc|gmt|\+00(?::?00)?))$"
)
# What databases and formulas show for a date that was never entered.
_NO_DATE = re.compile(
    rf"{NOTHING}|[-/.: 0]+|0?[01]\D0?[01]\D1900|1900\D01\D0[01]|1899\D12\D3[01]|3[01]\D12\D1899"
    r"|9999\D?12\D?31|(31\D?12|12\D31)\D?9999"
)
_PLACE_OR_WEEKDAY = re.compile(
    r"^[^\d,/]+[,/]|^(senin|selasa|rabu|kamis|jum'?at|sabtu|minggu|[a-z]+day|mon|tue|wed|thu|fri|sat|sun|tgl\.?) "
)
_THREE_PARTS = re.compile(r"['`]?(\d{1,4}|[a-z]+)[-/.,\\ –]+(\d{1,2}|[a-z]+)[-/.,\\ –'’]+(\d{1,4})\.?", re.ASCII)
_YEARS = range(1880, 2200)
_EPOCH = date(1970, 1, 1).toordinal()
_NONE = np.iinfo(np.int64).min  # NaT
_REMEMBERED = 200_000

# A text's day number under each order, whether it is blank, and whether its year has two digits.
_Readings = tuple[int, int, int, bool, bool]


@dataclass(frozen=True)
class Dates:
    values: NDArray[np.datetime64]
    bad: Mask
    other_order: Mask  # bad, but a date if day and month change places
    short_year: Mask


class DateColumn:
    """One column's dates, and what they say about their order. Each distinct text is parsed once."""

    def __init__(self, *, latest_year: int, from_1904: bool = False) -> None:
        """A year of two digits is the latest such year up to `latest_year`."""
        self.latest_year, self.from_1904 = latest_year, from_1904
        self.short_years = False
        self._texts, self._readings = pa.array([], pa.string()), np.empty((0, 5), np.int64)
        self._failures = np.zeros(len(ORDERS), int)
        self._doubts: dict[tuple[Order, Order], str] = {}
        self._swappable: str | None = None
        self._rejected_by_excel = self._not_swapped = False

    def add(self, cells: Cells) -> None:
        readings = self._look_up(cells)
        if not self._not_swapped:
            self._watch_for_swaps(cells, readings)

    @property
    def orders(self) -> list[Order]:
        """The orders under which the most cells are dates."""
        return [order for order, count in zip(ORDERS, self._failures, strict=True) if count == self._failures.min()]

    def doubt(self, orders: Sequence[Order]) -> str | None:
        """A cell that these orders read differently."""
        return next((text for pair, text in self._doubts.items() if set(pair) <= set(orders)), None)

    @property
    def swapped(self) -> str | None:
        """A real date in doubt, if the column looks as Excel leaves it after opening it in the other order.

        Excel then turns 11/03/1974 into 3 November, and leaves 18/12/1969 as text.
        """
        return self._swappable if self._rejected_by_excel and not self._not_swapped else None

    def parse(self, cells: Cells, order: Order, *, swap: bool = False) -> Dates:
        readings = self._look_up(cells)
        values = readings[:, ORDERS.index(order)].astype("datetime64[D]")
        if swap:
            real = cells.native & ~np.isnat(values)
            day, month = _day_and_month(values[real])
            months = values[real].astype("datetime64[M]") + (day - month)
            values[real] = months.astype("datetime64[D]") + (month - 1)
        bad = np.isnat(values) & (readings[:, 3] == 0)
        return Dates(values, bad, bad & (np.maximum(readings[:, 0], readings[:, 1]) != _NONE), readings[:, 4] == 1)

    def _look_up(self, cells: Cells) -> NDArray[np.int64]:
        if (readings := _plain_iso(cells)) is not None:
            return readings
        positions = pc.index_in(cells.text, self._texts)
        if positions.null_count:
            if len(self._texts) > _REMEMBERED:
                self._texts, self._readings = self._texts[:0], self._readings[:0]
            self._learn(pc.unique(cells.text.filter(pc.invert(pc.is_in(cells.text, self._texts)))))
            positions = pc.index_in(cells.text, self._texts)
        return self._readings.take(positions.to_numpy(), axis=0)

    def _learn(self, texts: pa.Array) -> None:
        days = pc.replace_substring_regex(texts, _TIME, r"\1").dictionary_encode()
        distinct = [_read(text, self.latest_year, self.from_1904) for text in days.dictionary.to_pylist()]
        readings = np.array(distinct, np.int64)[days.indices.to_numpy()]
        valid = readings[:, :3] != _NONE
        self._failures += (~valid[valid.any(axis=1)]).sum(axis=0)
        self.short_years |= bool(readings[:, 4].any())
        for one, other in combinations(range(len(ORDERS)), 2):
            if (differ := valid[:, one] & valid[:, other] & (readings[:, one] != readings[:, other])).any():
                self._doubts.setdefault((ORDERS[one], ORDERS[other]), texts[int(differ.argmax())].as_py())
        self._texts, self._readings = pa.concat_arrays([self._texts, texts]), np.vstack([self._readings, readings])

    def _watch_for_swaps(self, cells: Cells, readings: NDArray[np.int64]) -> None:
        day_first, month_first = readings[:, 0] != _NONE, readings[:, 1] != _NONE
        real = cells.native & day_first
        day, month = _day_and_month(readings[real, 0].astype("datetime64[D]"))
        self._not_swapped = bool((day > 12).any() or (~cells.native & day_first & month_first).any())
        self._rejected_by_excel |= bool((day_first != month_first).any())
        if self._swappable is None and (day != month).any():
            self._swappable = cells.select(real)[int((day != month).argmax())]


def _day_and_month(values: NDArray[np.datetime64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    months = values.astype("datetime64[M]")
    return (values - months).astype(np.int64) + 1, months.astype(np.int64) % 12 + 1


def _plain_iso(cells: Cells) -> NDArray[np.int64] | None:
    """The readings of a column of nothing but 1974-03-11, which Arrow parses ten times faster."""
    blank = cells.blank
    filled = cells.select(~blank).text
    try:
        filled[:1].cast(pa.date32())  # a failure costs time for every cell
        days = filled.cast(pa.date32()).cast(pa.int32()).to_numpy()
    except pa.ArrowInvalid:
        return None
    if days.size and not (_day(1900, 1, 2) <= days.min() and days.max() <= _day(_YEARS[-1], 12, 31)):
        return None
    readings = np.zeros((5, len(cells)), np.int64)
    readings[0] = _NONE
    readings[0, ~blank] = days
    readings[1:3], readings[3] = readings[0], blank
    return readings.T


def _read(text: str, latest_year: int, from_1904: bool) -> _Readings:
    if not text.isascii():
        # Full-width digits are digits, but a footnote's ¹ is not.
        text = unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁹]", "?", text))
    text = " ".join(text.lower().split())
    if _NO_DATE.fullmatch(text):
        return _NONE, _NONE, _NONE, True, False
    if serial := re.fullmatch(r"(\d{4,5})([.,]\d+)?", text, re.ASCII):
        # A smaller number is a year or an age.
        day = int(serial[1]) + (_day(1904, 1, 1) if from_1904 else _day(1899, 12, 30))
        return _same(day if _YEARS.stop <= int(serial[1]) < 75_000 else _NONE)
    parts = _split(text) or _split(_PLACE_OR_WEEKDAY.sub("", text).strip())
    if parts is None:
        return _same(_NONE)
    first, second, third = parts

    def day_of(day: str, month: str, year: str) -> int:
        number = _MONTHS.get(month, 0) if month.isalpha() else int(month)
        if not (day.isdecimal() and len(day) <= 2 and year.isdecimal() and len(year) in {2, 4}):
            return _NONE
        return _day(int(year) if len(year) == 4 else latest_year - (latest_year - int(year)) % 100, number, int(day))

    if len(first) == 4 and first.isdecimal():
        return _same(day_of(third, second, first))
    dmy, mdy, short = day_of(first, second, third), day_of(second, first, third), len(third) == 2
    if first.isalpha() or second.isalpha():
        return _same(mdy if first.isalpha() else dmy, short=short)
    return dmy, mdy, day_of(third, second, first), False, short


def _split(text: str) -> tuple[str, str, str] | None:
    if digits := re.fullmatch(r"(\d{7,8})(\.0)?", text, re.ASCII):
        text = digits[1].zfill(8)
        # No month is 18 or more, so the two layouts can't be confused.
        return (text[:2], text[2:4], text[4:]) if int(text[4:]) in _YEARS else (text[:4], text[4:6], text[6:])
    spaced = re.sub(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", re.sub(r"(?<=\d)(st|nd|rd|th)\b( of)?", "", text))
    parts = _THREE_PARTS.fullmatch(spaced)
    return (parts[1], parts[2], parts[3]) if parts else None


def _same(day: int, *, short: bool = False) -> _Readings:
    return day, day, day, False, short


def _day(year: int, month: int, day: int) -> int:
    try:
        return date(year, month, day).toordinal() - _EPOCH if year in _YEARS else _NONE
    except ValueError:
        return _NONE

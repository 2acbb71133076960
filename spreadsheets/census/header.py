"""Finds a sheet's header among its first rows. It may lie under titles, and take up to three rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from xlsxwriter.utility import xl_col_to_name

from spreadsheets.census import headings
from spreadsheets.census.fields import AMOUNTS, PAY, Field
from spreadsheets.census.mapping import Mapping
from spreadsheets.dates import LOOKS_LIKE_A_DATE

ROWS_SEARCHED = 100

_TALLEST = 3
_LONGEST_HEADING = 200
_TITLE = re.compile(r"(?i)\b(laporan|report|daftar|list|rekap\w*|periode?|dicetak|printed)\b|:$")

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Heading:
    index: int
    name: str  # unique in its sheet
    lines: tuple[str, ...]

    @property
    def match(self) -> headings.Match | None:
        return headings.recognise(*self.lines)


@dataclass(frozen=True)
class Header:
    above: Rows
    rows: Rows
    below: Rows
    headings: Sequence[Heading]

    @property
    def last_row(self) -> int:
        return len(self.above) + len(self.rows)

    def fields(self, mapping: Mapping) -> set[Field]:
        names = {heading.name.casefold() for heading in self.headings}
        named = {field for field, group in mapping.columns.items() if names & set(map(str.casefold, group))}
        return named | {match.field for heading in self.headings if (match := heading.match)}

    def samples(self, heading: Heading) -> list[str]:
        """The column's first values, from the rows that hold data."""
        return [row[heading.index] for row in self.below if row[heading.index] and _is_data(row)]


def find_header(rows: Rows, mapping: Mapping) -> Header:
    """Where no row reads as a header, the fullest row is taken, so that its columns can be mapped by name."""
    if mapping.header_row == 0 or not rows:
        return _header(rows, 0, 0)
    if mapping.header_row:
        best = min(mapping.header_row, len(rows)) - 1
    else:
        first = rows[:ROWS_SEARCHED]
        counts = [0 if _is_data(row) or not any(row) else len(_header([row], 0, 1).fields(mapping)) for row in first]
        # A second table further down may have more columns. The first must not be lost for it.
        best = next(index for index, count in enumerate(counts) if count >= min(max(counts), 4))
        if counts[best] < 2:
            best = max(range(len(first)), key=lambda index: sum(map(bool, rows[index])))
            if _is_data(rows[best]):
                start = next(index for index, row in enumerate(rows) if _is_data(row))
                return _header(rows, start, start)
    spans = [
        (top, top + height)
        for height in range(1, _TALLEST + 1)
        for top in range(max(0, best - height + 1), min(best, len(rows) - height) + 1)
        if all(index == best or _may_be_header(rows[index]) for index in range(top, top + height))
    ]
    return max((_header(rows, *span) for span in spans), key=lambda header: _score(header, mapping))


def _is_data(row: Sequence[str]) -> bool:
    return any(
        re.search(LOOKS_LIKE_A_DATE, cell) or re.search(r"\d{6}|[1-9][.,]\d{3}[.,]\d{3}", cell)
        for cell in row
        if not headings.recognise(cell)
    )


def _may_be_header(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    numbering = all(re.fullmatch(r"\(?\d{1,2}\)?", cell) for cell in filled)
    return not (numbering or _is_data(row) or filled == [row[0]] or any(map(_TITLE.search, filled)))


def _score(header: Header, mapping: Mapping) -> float:
    """More rows must earn their place: by naming a field, telling two columns apart, or giving a period or a unit."""
    matches = [(heading.name, match) for heading in header.headings if (match := heading.match)]
    rivals = len(matches) - len({match for _, match in matches})
    periods = {match.field for name, match in matches if match.field in PAY and headings.period_of(name)}
    units = {match.field for name, match in matches if match.field in AMOUNTS and headings.unit_of(name)}
    orders = any(headings.order_of(name) for name, _ in matches)
    unknown = len(mapping.unknown_headings([heading.name for heading in header.headings]))
    return len(header.fields(mapping)) + (len(periods) + len(units) + orders - unknown) / 2 - rivals / 10


def _header(rows: Rows, top: int, bottom: int) -> Header:
    columns = [tuple(filter(None, lines)) for lines in _spread(rows[top:bottom])] or [()] * len(rows[0] if rows else ())
    names = [" ".join(" ".join(lines).replace("\0", "").split())[:_LONGEST_HEADING] for lines in columns]
    counts = Counter(map(str.casefold, names))
    found = []
    for index, (name, lines) in enumerate(zip(names, columns, strict=True)):
        letter = xl_col_to_name(index)
        unique = name if name and counts[name.casefold()] == 1 else f"{name} [{letter}]".strip()
        found.append(Heading(index, unique, lines))
    return Header(rows[:top], rows[top:bottom], rows[bottom:], found)


def _spread(rows: Rows) -> list[list[str]]:
    """Each column's lines. A merged cell is stored in its first column, and heads the filled cells to its right."""
    columns = [list(lines) for lines in zip(*rows, strict=True)]
    for left, column in pairwise(columns):
        for level in range(len(rows) - 1):
            if column[level]:
                break
            if any(column[level + 1 :]) and any(left[level + 1 :]):
                column[level] = left[level]
    return columns

"""Finds a sheet's index columns: the ages, years of service or terms beside which rates stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise

from spreadsheets.problems import FileError
from spreadsheets.rates import words
from spreadsheets.rates.model import Cell, Remark
from spreadsheets.rates.spans import parse_span

Grid = list[list[Cell]]

MOST_BLOCKS = 200
_HEADING_ROWS = 4
_FIGURE = re.compile(r"[-+−(]? ?[.,]?\d[\d.,' \u00a0\u202f]*([eE][-+]?\d+)?\)? ?[%‰]?")
UPPER_END = r"to|until|upper|max\w*|end|sampai|hingga|s d|sd|akhir|atas|maks\w*"


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


@dataclass(frozen=True)
class Anchor:
    """An index column. Its headings are the rows from `top`, and its figures those from `start`."""

    column: int
    top: int
    start: int


def headed_anchors(grid: Grid) -> Iterator[Anchor]:
    taken: dict[int, int] = {}
    tried = count(1)
    for top, row in enumerate(grid):
        leftmost = True
        for column, cell in enumerate(row):
            if top < taken.get(column, 0) or not _is_index_heading(cell.text):
                continue
            # Each try scans the rows below, so a sheet full of such words would take minutes.
            if next(tried) > 10 * MOST_BLOCKS:
                raise FileError(Remark("too_many_tables", {"limit": MOST_BLOCKS}))
            if column and taken.get(column - 1, 0) > top and _is_upper_end(grid, top, taken[column - 1], column):
                continue
            start = _first_figures(grid, top, column)
            if start is not None and (_starts if leftmost else _ascends)(grid, start, column):
                taken[column], leftmost = start, False
                yield Anchor(column, top, start)


def _is_index_heading(text: str) -> bool:
    if not text or is_figure(text):
        return False
    return bool(words.index_of(text)) and not re.search(r"\d", re.sub(r"(?i)x ?\+ ?\d+|\(\d\)", "", text))


def _is_upper_end(grid: Grid, top: int, start: int, column: int) -> bool:
    return any(words.says(row[column].text, UPPER_END) for row in grid[top:start])


def _first_figures(grid: Grid, top: int, column: int) -> int | None:
    for number in range(top + 1, min(top + 1 + _HEADING_ROWS, len(grid))):
        label, *rest = (cell.text for cell in grid[number][column:])
        # Below a blank, whole numbers are headings too: durations, or the years of a study.
        figures = [text for text in rest if is_figure(text) and (label or not text.isdigit())]
        if (parse_span(label) or figures) and not numbers_the_columns(grid, number, column):
            return number
    return None


def numbers_the_columns(grid: Grid, number: int, column: int) -> bool:
    """Printed tables have a row such as (1) (2) (3) below their headings."""
    texts = [cell.text for cell in grid[number] if cell.text]
    counted = [text.strip("()[]-") for text in texts] == [str(place) for place in range(1, len(texts) + 1)]
    following = parse_span(grid[number + 1][column].text) if number + 1 < len(grid) else None
    return counted and len(texts) > 1 and not (texts[0].isdigit() and following and following.start == 2)


def _starts(grid: Grid, start: int, column: int) -> list[float]:
    return [span.start for row in grid[start : start + 4] if (span := parse_span(row[column].text))]


def _ascends(grid: Grid, start: int, column: int) -> bool:
    starts = _starts(grid, start, column)[:3]
    return bool(starts) and all(before < after for before, after in pairwise(starts))


def bare_anchors(grid: Grid) -> Iterator[Anchor]:
    """Without a known heading: the first column of rising whole years, and any other that counts in ones."""
    start = next((number for number, row in enumerate(grid) if _is_bare_row(row)), None)
    if start is None:
        return
    top = start - 1 if start and sum(bool(cell.text) for cell in grid[start - 1]) > 1 else start
    last = None
    for column, (cell, following) in enumerate(pairwise(grid[start])):
        starts = _starts(grid, start, column)
        if len(starts) < 2 or any(year % 1 for year in starts) or not _ascends(grid, start, column):
            continue
        numbering = top < start and words.measure_of(grid[top][column].text) == "other"
        in_ones = starts[-1] - starts[0] == len(starts) - 1
        if (
            cell.text
            and is_figure(following.text)
            and not numbering
            and (last is None or (in_ones and column > last + 1))
        ):
            last = column
            yield Anchor(column, top, start)


def _is_bare_row(row: list[Cell]) -> bool:
    """Whole numbers after a word may be headings, but a fraction is a figure."""
    return any(
        is_figure(cell.text) and (parse_span(label.text) or (label.text and not cell.text.isdigit()))
        for label, cell in pairwise(row)
    )

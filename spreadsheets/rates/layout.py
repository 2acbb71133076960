"""Finds the blocks of a sheet: a column of ages with its headings, the columns beside it, and the text around it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from spreadsheets import limits
from spreadsheets.problems import FileError
from spreadsheets.rates import words
from spreadsheets.rates.anchors import (
    MOST_BLOCKS,
    UPPER_END,
    Anchor,
    Grid,
    bare_anchors,
    headed_anchors,
    is_figure,
    numbers_the_columns,
)
from spreadsheets.rates.model import Cell, Remark
from spreadsheets.rates.spans import parse_span


@dataclass
class Block:
    """`rows` and `headings` have the index first. `titles` are the lines above, nearest last."""

    headings: list[str]
    rows: Grid
    titles: list[str]
    footnotes: list[str] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)


def find_blocks(grid: Grid) -> list[Block]:
    """Years run down the page or, failing that, across it. Headings are trusted before the look of a column."""
    turned = [list(column) for column in zip(*grid, strict=True)] if len(grid) <= limits.COLUMNS else []
    for find in (headed_anchors, bare_anchors):
        for cells in (grid, turned):
            anchors = sorted(find(cells), key=lambda anchor: (anchor.start, anchor.column))
            if len(anchors) > MOST_BLOCKS:
                raise FileError(Remark("too_many_tables", {"limit": MOST_BLOCKS}))
            if blocks := [block for anchor in anchors for block in _blocks_at(cells, anchor, anchors)]:
                return blocks
    return []


def _blocks_at(grid: Grid, anchor: Anchor, anchors: list[Anchor]) -> Iterator[Block]:
    end = _end(grid, anchor, anchors)
    beside = [other for other in anchors if other.top < end and _end(grid, other, anchors) > anchor.start]
    columns = _columns(anchor, {other.column for other in beside}, len(grid[0]))
    headings, titles = _headings(grid, anchor, columns)
    block = Block(headings, [], titles)
    between: Grid = []
    for row in ([row[column] for column in columns] for row in grid[anchor.start : end]):
        if not _holds_rates(row):
            between += [row] if any(cell.text for cell in row) else []
            continue
        if between and block.rows and _restarts(block.rows, row):
            yield _with_bands(block)
            block = Block(headings, [], [*titles[:-1], *_lines(between)])
        else:
            block.skipped += [row[0].row or 0 for row in between]
        block.rows.append(row)
        between = []
    last_of_column = end == len(grid)
    block.skipped += [row[0].row or 0 for row in between if last_of_column]
    block.footnotes = [line for line in _lines(between) if last_of_column or words.is_note(line)]
    if block.rows and len(columns) > 1:
        yield _with_bands(block)


def _end(grid: Grid, anchor: Anchor, anchors: list[Anchor]) -> int:
    """The next heading below this column, whether or not that table starts in the same column."""
    below = (
        other.top
        for other in anchors
        if other.top > anchor.start
        and abs(other.column - anchor.column) <= 1
        and not parse_span(grid[other.top][anchor.column].text)
    )
    return min(below, default=len(grid))


def _columns(anchor: Anchor, indexes: set[int], width: int) -> list[int]:
    """Up to the next index. Adjacent indexes share their rates, and a lone one also has those to its left."""
    first = anchor.column + 1
    while first in indexes:
        first += 1
    last = min((column for column in indexes if column > first), default=width)
    alone = max(indexes) - min(indexes) == len(indexes) - 1
    return [anchor.column, *range(first, last), *(range(min(indexes)) if alone else ())]


def _holds_rates(row: list[Cell]) -> bool:
    if parse_span(row[0].text):
        return True
    return not words.is_note(row[0].text) and any(is_figure(cell.text) for cell in row[1:])


def _restarts(rows: Grid, row: list[Cell]) -> bool:
    last, following = parse_span(rows[-1][0].text), parse_span(row[0].text)
    return bool(last and following and following.start < last.start)


def _lines(rows: Grid) -> list[str]:
    return [line for row in rows if (line := " ".join(cell.text for cell in row if cell.text))]


def _headings(grid: Grid, anchor: Anchor, columns: list[int]) -> tuple[list[str], list[str]]:
    above: Grid = []
    for row in reversed(grid[max(0, anchor.top - 8) : anchor.top]):
        cells = [row[column] for column in sorted(columns)]
        if parse_span(row[anchor.column].text):
            break
        filled = [cell for cell in row if cell.text]
        # A line of its own speaks for every block below it.
        above.insert(0, filled if len(filled) == 1 else cells)
    numbers = range(anchor.top, anchor.start)
    rows = [grid[number] for number in numbers if not numbers_the_columns(grid, number, anchor.column)]
    sections = [rows.pop()] if len(rows) > 1 and _opens_section(rows[-1], anchor) else []
    if above and _groups_columns(grid[anchor.top - 1], anchor, columns):
        rows.insert(0, grid[anchor.top - 1])
        above.pop()
    headings = [""] * len(grid[0])
    for number, row in enumerate(rows):
        spanning = ""
        for column in sorted(columns):
            # A merged heading is stored in its first cell alone.
            lower = any(below[column].text for below in rows[number + 1 :])
            text = row[column].text or (spanning if lower and column != anchor.column else "")
            spanning = text if column != anchor.column or words.index_of(text) else ""
            headings[column] = f"{headings[column]} {text}".strip()
    return [headings[column] for column in columns], _lines(above + sections)


def _opens_section(row: list[Cell], anchor: Anchor) -> bool:
    """Whether a row below the headings only says whose rates follow."""
    text = row[anchor.column].text
    return sum(bool(cell.text) for cell in row) == 1 and bool(words.sex_of(text) or words.topics_of(text))


def _groups_columns(row: list[Cell], anchor: Anchor, columns: list[int]) -> bool:
    """Whether the row above the index's heading holds headings too, such as Male and Female."""
    texts = [row[column].text for column in columns[1:] if row[column].text]
    return len(texts) > 1 and not row[anchor.column].text


def _with_bands(block: Block) -> Block:
    """Columns headed "from" and "to" as one column of bands. So too 20, a dash and 29 in three cells."""
    if len(block.headings) > 3 and all(_is_split_band(row) for row in block.rows):
        rows = [[low._replace(text=f"{low.text}-{high.text}"), *rest] for low, _, high, *rest in block.rows]
        return replace(block, headings=[block.headings[0], *block.headings[3:]], rows=rows)
    if len(block.headings) < 3 or not words.says(block.headings[1], UPPER_END):
        return block
    rows = [[low._replace(text=_band(low.text, high.text)), *rest] for low, high, *rest in block.rows]
    return replace(block, headings=[block.headings[0], *block.headings[2:]], rows=rows)


def _is_split_band(row: list[Cell]) -> bool:
    low, between, high = (cell.text for cell in row[:3])
    return (
        low.isdecimal()
        and high.isdecimal()
        and not is_figure(between)
        and bool(between and parse_span(f"{low} {between} {high}"))
    )


def _band(low: str, high: str) -> str:
    return f"{low}-{high}" if low else f"<={high}"

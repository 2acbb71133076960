"""Tables in HTML and in Excel 2003's XML, which many payroll systems export under the name .xls."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

import numpy as np

from spreadsheets import limits
from spreadsheets.cells import Block, Cells, Sheet, check_width
from spreadsheets.formats.encodings import Text
from spreadsheets.problems import FileError, Problem
from spreadsheets.source import size_of

_ROWS_PER_BLOCK = 2_000


@dataclass
class _Table:
    name: str
    # Only the cells that hold something, by row and column: (text, whether it is a real number or date).
    rows: dict[int, dict[int, tuple[str, bool]]] = field(default_factory=dict)

    def blocks(self) -> Iterator[Block]:
        end = max(self.rows) + 1
        for first in range(1, end, _ROWS_PER_BLOCK):
            numbers = range(first, min(first + _ROWS_PER_BLOCK, end))
            rows = [self.rows.get(number, {}) for number in numbers]
            width = max(max(row, default=0) for row in rows)
            pairs = ([row.get(column, ("", False)) for row in rows] for column in range(1, width + 1))
            columns = [Cells.of([text for text, _ in pair], [native for _, native in pair]) for pair in pairs]
            yield Block(np.array(numbers), columns, numbers.stop / end)


class _Parser(HTMLParser):
    """The two formats differ in little but their tags. This parser never expands a declared entity."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.name = ""
        self.row = self.column = self.next_column = 0
        self.spanned_until: dict[int, int] = {}
        self.text: list[str] | None = None
        self.native = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        values = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        numbers = {name: int(value) for name, value in values.items() if re.fullmatch("[0-9]{1,9}", value)}
        if tag in {"table", "tr", "row", "td", "th", "cell", "comment"}:
            self.end_cell()
        if tag == "worksheet":
            self.name = values.get("name", "")
        elif tag == "table":
            self.tables.append(_Table(self.name or str(len(self.tables) + 1)))
            self.row, self.spanned_until = 0, {}
        elif tag in {"tr", "row"}:
            self.row, self.next_column = numbers.get("index", self.row + 1), 1
        elif tag in {"td", "th", "cell"} and self.tables and self.row:
            self.start_cell(numbers)
        elif tag == "data":
            self.native = values.get("type") in {"Number", "DateTime"}
        elif tag == "br":
            self.handle_data(" ")

    def start_cell(self, numbers: dict[str, int]) -> None:
        self.column = numbers.get("index", self.next_column)
        while self.spanned_until.get(self.column, 0) >= self.row:
            self.column += 1
        self.next_column = self.column + (numbers.get("colspan") or numbers.get("mergeacross", 0) + 1)
        check_width(self.next_column - 1)
        if self.row > limits.EXCEL_ROWS:
            raise FileError(Problem("too_many_rows", {"limit": limits.EXCEL_ROWS}))
        if (height := numbers.get("rowspan", 1)) > 1:
            self.spanned_until |= dict.fromkeys(range(self.column, self.next_column), self.row + height - 1)
        self.text, self.native = [], False

    def end_cell(self) -> None:
        if self.text and (text := " ".join("".join(self.text).split())):
            self.tables[-1].rows.setdefault(self.row, {})[self.column] = (text, self.native)
        self.text = None

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in {"table", "tr", "row", "td", "th", "cell"}:
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self.text is not None:
            self.text.append(data.replace("\0", ""))


def is_markup(sample: str) -> bool:
    return bool(
        re.match(r"\s*<(\?xml|!|(\w+:)?(html|head|body|meta|style|table|div|h\d|p|center|workbook)\b)", sample, re.I)
    )


def open_sheets(text: Text) -> list[Sheet]:
    if size_of(text.source) > limits.MARKUP_BYTES:
        raise FileError(Problem("file_too_large", {"limit": limits.MARKUP_BYTES // limits.MEGABYTE}))
    parser = _Parser()
    for piece, _ in text.pieces():
        if "<!ENTITY" in piece:
            raise FileError(Problem("file_entities"))
        try:
            parser.feed(piece)
        except AssertionError:  # how html.parser refuses a malformed declaration
            raise FileError(Problem("file_damaged")) from None
    parser.end_cell()
    sheets = [Sheet(table.name, table.blocks, encoding=text.encoding) for table in parser.tables if table.rows]
    if not sheets:
        raise FileError(Problem("file_unknown"))
    return sheets

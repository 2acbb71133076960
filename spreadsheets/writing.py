"""CSV and workbooks for every export. Text stays text, and `spreadsheets.files` reads it back unchanged."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import IO, Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from spreadsheets import limits
from spreadsheets.formats.delimited import GUARDED

TEXT = "@"
INTEGER = "#,##0"
AMOUNT = "#,##0.00"
DATE = "yyyy-mm-dd"

_ROWS_PER_PIECE = 50_000
_FIRST_EXCEL_DATE = date(1900, 3, 1)
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#17494D", "text_wrap": True, "valign": "vcenter"}


def csv_chunks(frames: Iterable[pd.DataFrame], *, byte_order_mark: bool = False) -> Iterator[bytes]:
    """Frames with the same columns as one UTF-8 CSV file, a piece at a time. Floats keep every digit.

    Excel needs the byte order mark to show accented letters.
    """
    for position, frame in enumerate(frames):
        if position == 0:
            heading = _csv_lines([_csv_text(pa.array([str(name)])) for name in frame.columns])
            yield ("\ufeff".encode() if byte_order_mark else b"") + heading
        for start in range(0, len(frame), _ROWS_PER_PIECE):
            piece = frame.iloc[start : start + _ROWS_PER_PIECE]
            yield _csv_lines([_csv_cells(column) for _, column in piece.items()])


def _csv_lines(columns: list[pa.Array]) -> bytes:
    cells = [column.cast(pa.string()).fill_null("") for column in columns]
    lines = pc.binary_join_element_wise(*cells, ",")
    return pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")[0].as_buffer().to_pybytes() + b"\n"


def _csv_cells(column: pd.Series) -> pa.Array:
    values = pa.array(column, from_pandas=True)
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    if pa.types.is_timestamp(values.type):
        midnight = pc.all(pc.equal(values, pc.floor_temporal(values, unit="day")), min_count=0).as_py()
        return values.cast(pa.date32()) if midnight else values
    if pa.types.is_floating(values.type):
        return _csv_floats(values)
    if pa.types.is_integer(values.type):
        return values
    return _csv_text(values.cast(pa.string()))


def _csv_floats(values: pa.Array) -> pa.Array:
    numbers = values.to_numpy(zero_copy_only=False)
    size = np.abs(numbers)
    text = values.cast(pa.string())
    # Arrow turns to exponents from ten billion, an ordinary sum in rupiah.
    if (large := (size >= 1e10) & (size < 1e16)).any():
        written = [repr(number).removesuffix(".0") for number in numbers[large].tolist()]
        text = pc.replace_with_mask(text, pa.array(large), pa.array(written))
    # 1.234 could be taken for a thousand and more; 1.2340 can't.
    if ((size >= 1) & (size < 1000) & (np.round(size, 3) == size)).any():
        text = pc.replace_substring_regex(text, r"^-?[1-9]\d{0,2}\.\d{3}$", r"\00")
    return text


def _csv_text(text: pa.Array) -> pa.Array:
    if pc.any(pc.match_substring_regex(text, r"^[=+\-@'\t\r]|[\",;\t\r\n]")).as_py():
        text = pc.replace_substring_regex(text, rf"^([=+\-@\t\r]|'{GUARDED})", r"'\1", max_replacements=1)
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        text = pc.if_else(pc.match_substring_regex(text, '[",;\t\r\n]'), quoted, text)
    return text


@dataclass(frozen=True)
class Column:
    """A table's column. `format` is an Excel number format; `choices` gives its cells a drop-down list."""

    heading: str
    format: str | None = None
    width: float | None = None
    choices: Sequence[str] = ()


class Workbook:
    """A formatted workbook, written in constant memory. Use it in a `with` block.

    `book` is XlsxWriter's own object, for charts and free layouts; write their cells with `write`, top to bottom.
    """

    def __init__(self, target: Path | IO[bytes]) -> None:
        options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "use_zip64": True}
        self.book = xlsxwriter.Workbook(target, options | {"default_date_format": DATE, "remove_timezone": True})
        self._styles: dict[tuple[tuple[str, Any], ...], Format] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.book.close()

    def style(self, **properties: Any) -> Format:
        """A format with XlsxWriter's properties, made once."""
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.book.add_format(properties)
        return self._styles[key]

    def heading_style(self, *, figures: bool) -> Format:
        return self.style(**_HEADING, align="right" if figures else "left")

    def add_sheet(self, name: str) -> Worksheet:
        """An empty sheet that prints one page wide, under the nearest name that Excel allows and that is still free."""
        name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:31].strip("' ") or "Sheet"
        taken = {sheet.name.lower() for sheet in self.book.worksheets()}
        names = (name, *(f"{name[:25]} ({number})" for number in range(2, len(taken) + 2)))
        sheet = self.book.add_worksheet(next(name for name in names if name.lower() not in taken))
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")  # The sheet's name, and the page.
        return sheet

    def add_table(
        self, name: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]], *, titles: Sequence[str] = ()
    ) -> Worksheet:
        """A sheet with titles, a frozen heading and rows. Past Excel's last row it goes on in further sheets."""
        styles = [self.style(num_format=column.format) if column.format else None for column in columns]
        first, heading_row = self._start_table(name, columns, titles)
        sheet, row = first, heading_row
        for values in rows:
            if row + 1 == limits.EXCEL_ROWS:
                sheet, row = self._start_table(name, columns, titles)
            row += 1
            for index, value in enumerate(values):
                self.write(sheet, row, index, value, styles[index])
        if sheet is first and row > heading_row:
            sheet.autofilter(heading_row, 0, row, len(columns) - 1)
        return first

    def write(self, sheet: Worksheet, row: int, column: int, value: Any, style: Format | None = None) -> None:
        """One cell. Text is never taken for a formula, a link or a number; None, NaN and NaT leave a blank."""
        if isinstance(value, str):
            self._write_text(sheet, row, column, value, style)
        elif value is None or value is pd.NA or value != value:
            return
        elif isinstance(value, date):
            if value.toordinal() < _FIRST_EXCEL_DATE.toordinal():
                sheet.write_string(row, column, value.isoformat()[:10])
            else:
                sheet.write_datetime(row, column, value, style)
        elif isinstance(value, bool | np.bool_):
            sheet.write_boolean(row, column, bool(value), style)
        else:
            sheet.write_number(row, column, _Exact(value), style)

    def _write_text(self, sheet: Worksheet, row: int, column: int, text: str, style: Format | None) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as the XML of formatted text.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *([style] if style else []))
        elif text:
            sheet.write_string(row, column, text, style)

    def _start_table(self, name: str, columns: Sequence[Column], titles: Sequence[str]) -> tuple[Worksheet, int]:
        sheet = self.add_sheet(name)
        for row, title in enumerate(titles):
            self.write(sheet, row, 0, title, self.style(bold=True, font_size=14) if row == 0 else None)
        row = len(titles) + 1 if titles else 0
        for index, column in enumerate(columns):
            figures = column.format not in {None, TEXT}
            width = column.width or min(40, max(len(column.heading) + 4, 20 if column.format == AMOUNT else 14))
            sheet.set_column(index, index, width, self.style(num_format=column.format) if column.format else None)
            self.write(sheet, row, index, column.heading, self.heading_style(figures=figures))
            if column.choices:
                choices = {"validate": "list", "source": list(column.choices)}
                sheet.data_validation(row + 1, index, limits.EXCEL_ROWS - 1, index, choices)
        sheet.freeze_panes(row + 1, 0)
        sheet.repeat_rows(row)
        return sheet, row


class _Exact(float):
    """XlsxWriter writes 16 digits, and some floats need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


def frame_rows(frames: Iterable[pd.DataFrame]) -> Iterator[tuple[Any, ...]]:
    """The rows of some frames, for `Workbook.add_table`."""
    for frame in frames:
        yield from frame.itertuples(index=False, name=None)

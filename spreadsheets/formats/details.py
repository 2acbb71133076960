"""What calamine leaves out of a workbook: error cells, leading zeros and per cent signs, and the date system.

It gives an error as a blank, which would be read as no amount or as an active member.
"""

import contextlib
import io
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any
from zipfile import ZipFile

from defusedxml import ElementTree

from spreadsheets import limits
from spreadsheets.formats.archive import OVERLAP, pieces

# What stands in for a formula that was saved without its result, as libraries save them.
UNCALCULATED = "#FORMULA!"

_PADDED = re.compile("0{2,30}")
_PERCENT = re.compile(r"[0#.,]+ ?%(_.)?(;.*)?")
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_POSITION = re.compile(rb'\br="([A-Z]{1,3})([0-9]+)"')
_ERROR = re.compile(rb' t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OPENDOCUMENT_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class Percentage(str):
    """A number as its format shows it, though with all its digits."""


@dataclass
class SheetDetails:
    """By row from 1 and column from 0."""

    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    formats: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))

    def restore(self, number: int, row: list[Any]) -> None:
        for column, text in self.errors.get(number, {}).items():
            if column < len(row):
                row[column] = text
        for column, code in self.formats.get(number, {}).items():
            value: Any = row[column] if column < len(row) else None
            if type(value) not in {int, float}:
                continue
            if "%" in code:
                row[column] = Percentage(f"{Decimal(repr(value)).scaleb(2):f}%")
            elif value == int(value) and 0 <= value < 1e15:
                row[column] = f"{value:0{len(code)}.0f}"


@dataclass
class Details:
    sheets: dict[str, SheetDetails] = field(default_factory=lambda: defaultdict(SheetDetails))
    dates_from_1904: bool = False


def of_archive(zipped: ZipFile, *, percentages: bool) -> Details:
    names = set(zipped.namelist())
    if {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
        return _of_xlsx(zipped, _telling_formats(_xlsx_formats(zipped), percentages))
    return _of_ods(zipped) if "content.xml" in names else Details()


def of_xls(content: bytes, *, percentages: bool) -> Details:
    import xlrd

    details = Details()
    # Whether the file is damaged is for calamine to say.
    with contextlib.suppress(Exception):
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        details.dates_from_1904 = book.datemode == 1
        codes = (getattr(book.format_map.get(style.format_key), "format_str", "") for style in book.xf_list)
        formats = _telling_formats((code or "" for code in codes), percentages)
        for sheet in book.sheets():
            found = details.sheets[sheet.name]
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        found.errors[row + 1][column] = xlrd.error_text_from_code[sheet.cell_value(row, column)]
                    elif formats and (code := formats.get(sheet.cell_xf_index(row, column))):
                        found.formats[row + 1][column] = code
    return details


def _telling_formats(codes: Iterable[str], percentages: bool) -> dict[int, str]:
    """By style, the formats that change what a number says."""
    return {
        style: code
        for style, code in enumerate(codes)
        if _PADDED.fullmatch(code) or (percentages and _PERCENT.fullmatch(code))
    }


def _of_ods(zipped: ZipFile) -> Details:
    details = Details()
    if not any(b'value-type="error"' in piece or b"1904-01-01" in piece for piece in pieces(zipped, "content.xml")):
        return details
    row = 1
    with zipped.open("content.xml") as part:
        for event, element in ElementTree.iterparse(part, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                row, errors = 1, details.sheets[element.get(f"{_TABLE}name")].errors
            elif (event, element.tag) == ("end", f"{_TABLE}null-date"):
                details.dates_from_1904 = element.get(f"{_TABLE}date-value") == "1904-01-01"
            elif (event, element.tag) == ("end", f"{_TABLE}table-row"):
                errors[row] = dict(_ods_errors(element))
                row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
                element.clear()
    return details


def _ods_errors(row: Any) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        end = column + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.get(_OPENDOCUMENT_TYPE) == "error":
            yield from ((each, "".join(cell.itertext())) for each in range(column, min(end, limits.COLUMNS)))
        column = end


def _of_xlsx(zipped: ZipFile, formats: dict[int, str]) -> Details:
    workbook = ElementTree.fromstring(zipped.read("xl/workbook.xml"))
    links = ElementTree.fromstring(zipped.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    details = Details(dates_from_1904=any(item.get("date1904") in {"1", "true"} for item in workbook))
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        part = parts.get(next((value for name, value in sheet.items() if name.endswith("}id")), None))
        if part in zipped.namelist():
            details.sheets[sheet.get("name")] = _sheet_details(pieces(zipped, part), formats)
    return details


def _xlsx_formats(zipped: ZipFile) -> list[str]:
    """Each style's number format."""
    if "xl/styles.xml" not in zipped.namelist():
        return []
    styles = ElementTree.fromstring(zipped.read("xl/styles.xml"))
    codes = {item.get("numFmtId"): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN_FORMATS | codes
    return [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]


def _sheet_details(sheet: Iterator[bytes], formats: dict[int, str]) -> SheetDetails:
    details = SheetDetails()
    for piece in sheet:
        for found, row, column, _ in _cells(_ERROR, piece):
            details.errors[row][column] = found[1].decode(errors="replace")
        for _, row, column, tag in _cells(_NO_RESULT, piece):
            if b't="str"' not in tag:  # a formula whose result is the empty text
                details.errors[row][column] = UNCALCULATED
        for style, code in formats.items():
            for _, row, column, _ in _cells(re.compile(b' s="%d"[^>/]*>' % style), piece):
                details.formats[row][column] = code
    return details


def _cells(pattern: re.Pattern[bytes], piece: bytes) -> Iterator[tuple[re.Match[bytes], int, int, bytes]]:
    """Each match with the row, column and opening tag of the cell that it lies in."""
    for found in pattern.finditer(piece):
        start = piece.rfind(b"<c ", max(0, found.start() - OVERLAP), found.start() + 1)
        tag = piece[start : piece.find(b">", start)] if start >= 0 else b""
        if position := _POSITION.search(tag):
            column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(position[1])))
            yield found, int(position[2]), column - 1, tag

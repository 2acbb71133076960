"""Checks a zipped workbook before calamine opens it, and finds what calamine leaves out of an xlsx file."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from zipfile import ZipFile

from defusedxml import ElementTree

from spreadsheets import limits
from spreadsheets.problems import FileError, Problem

# What stands in for a formula that was saved without its result, as libraries save them.
UNCALCULATED = "#FORMULA!"

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DOCUMENT_TYPE = re.compile(rb"<\0?!\0?(D\0?O\0?C\0?T|E\0?N\0?T\0?I)")
_POSITION = re.compile(rb'\br="([A-Z]{1,3})([0-9]+)"')
_ERROR = re.compile(rb' t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


@dataclass
class SheetDetails:
    """By row and column: the text of error cells, which calamine gives as blanks, and formats such as 000000."""

    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    digits: dict[int, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))

    def restore(self, number: int, row: list[Any]) -> None:
        for column, text in self.errors.get(number, {}).items():
            if column < len(row):
                row[column] = text
        for column, digits in self.digits.get(number, {}).items():
            value = row[column] if column < len(row) else None
            if isinstance(value, float) and value.is_integer() and 0 <= value < 1e15:
                row[column] = f"{value:0{digits}.0f}"


@dataclass
class Details:
    sheets: dict[str, SheetDetails] = field(default_factory=dict)
    dates_from_1904: bool = False


def unpacked_size(zipped: ZipFile, packed_size: int) -> int:
    """The size that the archive declares; `scan` then fails on a part that runs past its own."""
    size = sum(part.file_size for part in zipped.infolist())
    limit = min(limits.UNPACKED_BYTES, max(limits.UNPACKED_BYTES_AT_ANY_RATIO, limits.UNPACKED_RATIO * packed_size))
    if size > limit:
        sizes = {"size": size // limits.MEGABYTE, "limit": limit // limits.MEGABYTE}
        raise FileError(Problem("file_unpacks_too_large", sizes))
    return size


def scan(zipped: ZipFile) -> Details:
    names = zipped.namelist()
    if not _WORKBOOK_PARTS & {name.lower().replace("\\", "/") for name in names}:
        raise FileError(Problem("file_unknown"))
    for name in names:
        if name.endswith((".xml", ".rels")) and not name.startswith(("META-INF/", "Configurations2/")):
            for piece in _pieces(zipped, name):
                if b"!" in piece and _DOCUMENT_TYPE.search(piece):
                    raise FileError(Problem("file_entities"))
    return _xlsx_details(zipped) if {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(names) else Details()


def _pieces(zipped: ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces that overlap, so that every cell is whole in one of them."""
    with zipped.open(name) as part:
        tail = b""
        while piece := part.read(limits.MEGABYTE):
            yield tail + piece
            tail = piece[-16 * 1024 :]


def _xlsx_details(zipped: ZipFile) -> Details:
    workbook = ElementTree.fromstring(zipped.read("xl/workbook.xml"))
    links = ElementTree.fromstring(zipped.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    padded_styles = _padded_styles(zipped)
    details = Details(dates_from_1904=any(item.get("date1904") in {"1", "true"} for item in workbook))
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        part = parts.get(next((value for name, value in sheet.items() if name.endswith("}id")), None))
        if part in zipped.namelist():
            details.sheets[sheet.get("name")] = _sheet_details(_pieces(zipped, part), padded_styles)
    return details


def _padded_styles(zipped: ZipFile) -> dict[int, int]:
    """The styles that show a number with leading zeros, and to how many digits."""
    if "xl/styles.xml" not in zipped.namelist():
        return {}
    styles = ElementTree.fromstring(zipped.read("xl/styles.xml"))
    codes = {item.get("numFmtId"): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index: len(code) for index, code in enumerate(used) if re.fullmatch("0{2,30}", code)}


def _sheet_details(pieces: Iterator[bytes], padded_styles: dict[int, int]) -> SheetDetails:
    details = SheetDetails()
    for piece in pieces:
        for found, row, column, _ in _cells(_ERROR, piece):
            details.errors[row][column] = found[1].decode(errors="replace")
        for _, row, column, tag in _cells(_NO_RESULT, piece):
            if b't="str"' not in tag:  # a formula whose result is the empty text
                details.errors[row][column] = UNCALCULATED
        for style, digits in padded_styles.items():
            for _, row, column, _ in _cells(re.compile(b' s="%d"[^>/]*>' % style), piece):
                details.digits[row][column] = digits
    return details


def _cells(pattern: re.Pattern[bytes], piece: bytes) -> Iterator[tuple[re.Match[bytes], int, int, bytes]]:
    """Each match with the row, column and opening tag of the cell that it lies in."""
    for found in pattern.finditer(piece):
        start = piece.rfind(b"<c ", max(0, found.start() - 16 * 1024), found.start() + 1)
        tag = piece[start : piece.find(b">", start)] if start >= 0 else b""
        if position := _POSITION.search(tag):
            column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(position[1])))
            yield found, int(position[2]), column - 1, tag

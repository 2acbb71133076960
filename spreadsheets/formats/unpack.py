"""The child process of `workbook`: a workbook in, blocks of text out. It imports little, to start fast and small."""

import contextlib
import marshal
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any, BinaryIO

import python_calamine as calamine

from spreadsheets import limits
from spreadsheets.formats import archive, details
from spreadsheets.problems import FileError, Problem
from spreadsheets.source import Source, open_source, size_of

_CELLS_PER_BLOCK = 400_000
_BASE_MEMORY = 192 * limits.MEGABYTE
# Bytes of memory allowed for each unpacked byte. The binary formats spend as few as 6 bytes on a cell.
_MEMORY_RATIO = 24
# A longer number is given in scientific notation, which shows that its last digits are lost.
_EXACT_BELOW = 2**53
_NATIVE = {int, float, date, datetime, details.Percentage}


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\0", "")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if abs(value) < _EXACT_BELOW:
            return str(int(value)) if value == int(value) else repr(value)
        return f"{value:.14E}"
    return str(value.date() if isinstance(value, datetime) else value)


def _rows(sheet: calamine.CalamineSheet, found: details.SheetDetails) -> Iterator[list[Any]]:
    if sheet.start is None or sheet.end is None:
        return
    width = sheet.end[1] + 1
    if width > limits.COLUMNS:
        raise FileError(Problem("too_many_columns", {"limit": limits.COLUMNS}))
    for number, row in enumerate(sheet.iter_rows(), 1):
        # calamine gives the blank rows above the data, but not the blank columns to its left.
        if len(row) < width:
            row = list(chain(repeat("", width - len(row)), row))
        found.restore(number, row)
        yield row


def _write_blocks(rows: Iterator[list[Any]], width: int, out: BinaryIO) -> list[tuple[int, int]]:
    extents = []
    while block := list(islice(rows, _CELLS_PER_BLOCK // width)):
        columns = [
            (list(map(_text, column)), bytes(type(value) in _NATIVE for value in column))
            for column in zip(*block, strict=True)
        ]
        extents.append((out.tell(), out.write(marshal.dumps(columns))))
    return extents


def _limit_memory(unpacked_bytes: int) -> None:
    # Windows has no such limit and macOS may refuse it. There, only this process suffers from a failed allocation.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        limit = _BASE_MEMORY + _MEMORY_RATIO * unpacked_bytes
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))


def _unpack(source: Source, out: BinaryIO, *, percentages: bool) -> dict[str, Any]:
    with open_source(source) as file:
        if file.read(2) == b"PK":
            with zipfile.ZipFile(file) as zipped:
                _limit_memory(archive.unpacked_size(zipped, size_of(source)))
                archive.check(zipped)
                found = details.of_archive(zipped, percentages=percentages)
        else:
            _limit_memory(size_of(source))
            file.seek(0)
            found = details.of_xls(file.read(), percentages=percentages)
        file.seek(0)
        # Given a path, calamine would go by its extension.
        workbook = calamine.CalamineWorkbook.from_filelike(file)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            rows = _rows(sheet, found.sheets[about.name])
            extents = _write_blocks(rows, sheet.total_width + 1, out)
            length = sheet.end[0] + 1 if sheet.end else 0
            sheets.append((about.name, about.visible != calamine.SheetVisibleEnum.Visible, extents, length))
            del sheet, rows  # before the next sheet's grid is built
    return {"sheets": sheets, "dates_from_1904": found.dates_from_1904}


def _cause(error: calamine.CalamineError, source: Source) -> str:
    if "limit exceeded" in str(error):
        return "sheet_too_sparse"
    with open_source(source) as file:
        encrypted = "EncryptedPackage".encode("utf-16-le") in file.read()
    return "file_protected" if encrypted or isinstance(error, calamine.PasswordError) else "file_damaged"


def main() -> None:
    source = Path(sys.argv[2]) if sys.argv[2:] else sys.stdin.buffer.read()
    out = sys.stdout.buffer
    try:
        index = _unpack(source, out, percentages=sys.argv[1] == "percentages")
    except FileError as error:
        index = {"problem": error.problems[0].to_json()}
    except calamine.CalamineError as error:
        index = {"problem": Problem(_cause(error, source)).to_json()}
    offset = out.tell()
    out.write(marshal.dumps(index) + offset.to_bytes(8))


if __name__ == "__main__":
    main()

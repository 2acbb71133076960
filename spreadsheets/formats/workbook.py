"""xlsx, xlsb, xls and ods, read by calamine in a process of its own.

calamine lays each sheet out as a full grid, so one cell in the far corner makes it ask for hundreds of gigabytes
and abort. The child process has a memory limit in proportion to the file, and leaves its cells in a temporary file.
"""

import marshal
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from spreadsheets.cells import Block, Cells, Sheet
from spreadsheets.problems import FileError, Problem
from spreadsheets.source import Source

_IMPORT_ROOT = Path(__file__).resolve().parents[2]


class _Spool:
    """What `unpack` wrote: blocks, then their index, then the index's offset in eight bytes."""

    def __init__(self) -> None:
        self.file = tempfile.TemporaryFile()  # noqa: SIM115 (closed when the last of its sheets is dropped)
        weakref.finalize(self, self.file.close)

    def index(self) -> dict[str, Any]:
        self.file.seek(-8, 2)
        self.file.seek(int.from_bytes(self.file.read(8)))
        return marshal.loads(self.file.read())

    def blocks(self, extents: list[tuple[int, int]]) -> Iterator[Block]:
        row = 1
        for done, (offset, size) in enumerate(extents, 1):
            self.file.seek(offset)
            columns = [
                Cells.of(text, np.frombuffer(native, bool)) for text, native in marshal.loads(self.file.read(size))
            ]
            yield Block(np.arange(row, row := row + len(columns[0])), columns, done / len(extents))


def open_sheets(source: Source, *, percentages: bool) -> list[Sheet]:
    spool = _Spool()
    path, content = ([], source) if isinstance(source, bytes) else ([str(source.resolve())], b"")
    child = subprocess.run(
        [sys.executable, "-m", "spreadsheets.formats.unpack", "percentages" if percentages else "numbers", *path],
        input=content,
        stdout=spool.file,
        stderr=subprocess.PIPE,
        cwd=_IMPORT_ROOT,
        check=False,
    )
    if child.returncode:
        starved = b"memory allocation" in child.stderr or b"MemoryError" in child.stderr
        raise FileError(Problem("sheet_too_sparse" if starved else "file_damaged"))
    index = spool.index()
    if "problem" in index:
        raise FileError(Problem.from_json(index["problem"]))
    return [
        Sheet(
            name, partial(spool.blocks, extents), hidden=hidden, dates_from_1904=index["dates_from_1904"], length=length
        )
        for name, hidden, extents, length in index["sheets"]
    ]

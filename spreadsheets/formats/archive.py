"""Checks a zipped workbook before calamine opens it."""

import re
from collections.abc import Iterator
from zipfile import ZipFile

from spreadsheets import limits
from spreadsheets.problems import FileError, Problem

OVERLAP = 16 * 1024

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DOCUMENT_TYPE = re.compile(rb"<\0?!\0?(D\0?O\0?C\0?T|E\0?N\0?T\0?I)")


def unpacked_size(zipped: ZipFile, packed_size: int) -> int:
    """The size that the archive declares; `check` then fails on a part that runs past its own."""
    size = sum(part.file_size for part in zipped.infolist())
    limit = min(limits.UNPACKED_BYTES, max(limits.UNPACKED_BYTES_AT_ANY_RATIO, limits.UNPACKED_RATIO * packed_size))
    if size > limit:
        sizes = {"size": size // limits.MEGABYTE, "limit": limit // limits.MEGABYTE}
        raise FileError(Problem("file_unpacks_too_large", sizes))
    return size


def check(zipped: ZipFile) -> None:
    names = zipped.namelist()
    if not _WORKBOOK_PARTS & {name.lower().replace("\\", "/") for name in names}:
        raise FileError(Problem("file_unknown"))
    for name in names:
        if name.endswith((".xml", ".rels")) and not name.startswith(("META-INF/", "Configurations2/")):
            for piece in pieces(zipped, name):
                if b"!" in piece and _DOCUMENT_TYPE.search(piece):
                    raise FileError(Problem("file_entities"))


def pieces(zipped: ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces that overlap, so that every cell is whole in one of them."""
    with zipped.open(name) as part:
        tail = b""
        while piece := part.read(limits.MEGABYTE):
            yield tail + piece
            tail = piece[-OVERLAP:]

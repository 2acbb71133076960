"""Keeping an uploaded file in the database, a piece at a time."""

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import pyarrow as pa
from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils import timezone

from spreadsheets import limits
from spreadsheets.problems import Problem
from valuation.census import blobs
from valuation.census.models import Upload, UploadPiece
from web.errors import worded

_PIECE_BYTES = 8 * limits.MEGABYTE
_CODEC = pa.Codec("zstd")
# An upload that no import has taken up by then was cut off by a crash.
_ABANDONED_AFTER = timedelta(hours=6)


@contextmanager
def stored(file: File) -> Iterator[Upload]:
    """Store the file, and keep it if an import has taken it up by the end of the block.

    Enter this outside any transaction: each piece is then committed by itself, and holds SQLite's lock only briefly.
    """
    if file.size > limits.FILE_BYTES:
        problem = Problem("file_too_large", {"limit": limits.FILE_BYTES // limits.MEGABYTE})
        raise ValidationError({"file": ValidationError(worded(problem), problem.code)})
    unused = Upload.objects.filter(census_import=None)
    unused.filter(created_at__lt=timezone.now() - _ABANDONED_AFTER).delete()
    name = "".join(letter for letter in Path(file.name or "").name if letter.isprintable())
    upload = Upload.objects.create(name=name, size=file.size)
    try:
        digest = hashlib.sha256()
        for piece in file.chunks(_PIECE_BYTES):
            digest.update(piece)
            row = (upload.pk, len(piece), _CODEC.compress(piece, asbytes=True))
            blobs.insert(UploadPiece, ["upload", "size", "compressed"], [row])
        upload.digest = digest.hexdigest()
        upload.save()
        yield upload
    finally:
        unused.filter(pk=upload.pk).delete()


@contextmanager
def on_disk(upload_id: int | None) -> Iterator[Path]:
    """A copy on this machine, for as long as the block lasts."""
    pieces = UploadPiece.objects.filter(upload=upload_id).order_by("pk")
    with tempfile.TemporaryDirectory(prefix="purna-") as folder:
        path = Path(folder, "census")
        with path.open("wb") as file:
            for piece in pieces.values_list("pk", flat=True):
                for size, compressed in blobs.fetch(pieces.filter(pk=piece).values_list("size", "compressed")):
                    file.write(_CODEC.decompress(compressed, size))
        yield path

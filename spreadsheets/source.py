"""A file, on disk or in memory."""

import io
from pathlib import Path
from typing import BinaryIO

Source = Path | bytes


def open_source(source: Source) -> BinaryIO:
    return io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")


def size_of(source: Source) -> int:
    return len(source) if isinstance(source, bytes) else source.stat().st_size

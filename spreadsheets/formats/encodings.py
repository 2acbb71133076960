"""Finds a text file's encoding, and decodes it a piece at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import charset_normalizer

from spreadsheets import limits
from spreadsheets.problems import FileError, Problem
from spreadsheets.source import Source, open_source, size_of

WESTERN = "cp1252"

_PIECE = 4 * limits.MEGABYTE
_SAMPLE = 128 * 1024
# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1e]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Files pasted together from several sources are UTF-8 with a stray Windows byte here and there."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error("spreadsheets.western", _as_western)


@dataclass(frozen=True)
class Text:
    source: Source
    encoding: str

    def pieces(self, size: int = _PIECE) -> Iterator[tuple[str, float]]:
        """The text with every line end as a line feed, each piece with the share of the file read so far."""
        errors = "spreadsheets.western" if self.encoding in {"utf-8", WESTERN} else "strict"
        total = size_of(self.source)
        try:
            with open_source(self.source) as file, io.TextIOWrapper(file, self.encoding, errors) as stream:
                piece = stream.read(size).lstrip("\ufeff")
                while piece:
                    if errors == "strict":
                        piece.encode()  # a few codecs, such as UTF-7, can give halves of characters
                    yield piece, file.tell() / total
                    piece = stream.read(size)
        except (UnicodeError, LookupError):
            raise FileError(Problem("encoding_wrong", {"encoding": self.encoding})) from None

    def sample(self) -> str:
        """The start of the text. Refuses a file that holds nothing, or something other than text."""
        sample, _ = next(self.pieces(_SAMPLE), ("", 1.0))
        if not sample.strip():
            raise FileError(Problem("file_empty"))
        if len(_CONTROL.findall(sample)) > 2 + len(sample) // 50:
            raise FileError(Problem("file_unknown"))
        return sample


def detect(source: Source) -> str:
    with open_source(source) as file:
        start = file.read(_SAMPLE)
        for mark, encoding in _MARKS.items():
            if start.startswith(mark):
                return encoding
        for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
            if zeros.count(0) > len(start) // 4:
                return encoding
        file.seek(0)
        decoder = codecs.getincrementaldecoder("utf-8")()
        while piece := file.read(_PIECE):
            try:
                decoder.decode(piece)
            except UnicodeDecodeError as error:
                return _legacy_encoding(piece[max(0, error.start - _SAMPLE) : error.start + _SAMPLE])
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    # Statistics can't tell Latin code pages apart by a few accents, and Indonesian and English Windows both
    # use the Western one. Other scripts show as long runs of high bytes, and those can be told apart.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) > 3 for run in runs) > len(runs) / 2 and (best := charset_normalizer.from_bytes(sample).best()):
        return best.encoding
    return "utf-8" if len(_UTF8_LETTER.findall(sample)) >= len(runs) / 2 else WESTERN

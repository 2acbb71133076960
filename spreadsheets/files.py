"""Opens any supported file as sheets of cells. The content decides the format, never the name."""

from spreadsheets import limits
from spreadsheets.cells import Sheet
from spreadsheets.formats import delimited, encodings, markup, workbook
from spreadsheets.problems import FileError, Problem
from spreadsheets.source import Source, open_source, size_of

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_SIGNATURES = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf", b"{\\rtf", b"PAR1")


def open_sheets(source: Source, *, encoding: str | None = None, percentages: bool = False) -> list[Sheet]:
    """The sheets of a workbook, or the one sheet of a text file. Raises `FileError`, as may reading them.

    With `percentages`, the 0.05 that an xlsx or xls file shows as 5% reads "5%". Finding those takes time.
    """
    size = size_of(source)
    if size == 0:
        raise FileError(Problem("file_empty"))
    if size > limits.FILE_BYTES:
        raise FileError(Problem("file_too_large", {"limit": limits.FILE_BYTES // limits.MEGABYTE}))
    with open_source(source) as file:
        start = file.read(8)
    if start.startswith(_WORKBOOK_SIGNATURES):
        return workbook.open_sheets(source, percentages=percentages)
    if start.startswith(_OTHER_SIGNATURES):
        raise FileError(Problem("file_unknown"))
    text = encodings.Text(source, encoding or encodings.detect(source))
    sample = text.sample()
    return markup.open_sheets(text) if markup.is_markup(sample) else [delimited.open_sheet(text, sample)]

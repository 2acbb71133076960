"""What a file may hold. Each limit lies well above real use; docs/files.md states them."""

MEGABYTE = 1024 * 1024

FILE_BYTES = 1024 * MEGABYTE
UNPACKED_BYTES = 4096 * MEGABYTE
# Real workbooks unpack to between 5 and 60 times their size. The ratio says nothing about a small file.
UNPACKED_RATIO = 200
UNPACKED_BYTES_AT_ANY_RATIO = 32 * MEGABYTE
# Web pages and XML that pose as workbooks are parsed in Python and held whole.
MARKUP_BYTES = 128 * MEGABYTE
ROWS = 10_000_000
COLUMNS = 1_000
CELL_CHARACTERS = 32_767  # Excel's own limit
LINE_CHARACTERS = MEGABYTE
EXCEL_ROWS = 1_048_576
HEADER_ROW = 1_000
# Past this many the cause is one and the same, and the list helps nobody.
PROBLEMS = 100_000

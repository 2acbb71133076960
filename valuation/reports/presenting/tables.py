"""A table that knows nothing of where it will be shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from spreadsheets import writing
from web import formats


class Cell(NamedTuple):
    """`text` is for pages and PDFs. A workbook takes the `value`, in the number format `excel`."""

    value: float | str | None
    text: str
    excel: str | None = None

    @property
    def is_figure(self) -> bool:
        return self.excel is not None


def amount(value: float | None) -> Cell:
    return Cell(value, formats.number(value), writing.INTEGER)


def percent(value: float | None, decimals: int = 2) -> Cell:
    return Cell(value, formats.percent(value, decimals), f"0.{'0' * decimals}%")


def decimal(value: float | None, decimals: int) -> Cell:
    return Cell(value, formats.number(value, decimals), f"0.{'0' * decimals}")


def words(text: object) -> Cell:
    return Cell(str(text), str(text))


class Row(NamedTuple):
    label: object
    cells: Sequence[Cell] = ()
    style: Literal["", "total", "indent", "heading", "highlight"] = ""


@dataclass(frozen=True)
class Table:
    """The first heading is that of the rows' labels. Amounts are in `currency`."""

    title: object
    headings: Sequence[object]
    rows: Sequence[Row]
    currency: str = ""
    notes: Sequence[object] = ()

    @property
    def caption(self) -> str:
        return f"{self.title} ({formats.currency_symbol(self.currency)})" if self.currency else str(self.title)

    @property
    def columns(self) -> list[tuple[str, bool]]:
        """Each heading, and whether figures stand under it."""
        cells = max((row.cells for row in self.rows), key=len, default=())
        figures = [False, *(cell.is_figure for cell in cells)]
        return [(str(heading), figures[place : place + 1] == [True]) for place, heading in enumerate(self.headings)]


def change(old: float | None, new: float | None) -> float | None:
    """A rise is positive, even from a negative figure."""
    return (new - old) / abs(old) if old and new is not None else None

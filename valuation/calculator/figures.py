"""Tables of figures, made once and then shown on a page or written to a workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from web import formats

QUANTITIES = {
    "benefit": _("Benefit at retirement"),
    "salary": pgettext_lazy("calculator", "Salary"),
    "pvfb": _("Present value of future benefits"),
    "working_annuity": _("Working annuity"),
    "nc": _("Normal cost"),
    "al": _("Actuarial liability"),
    "accumulated_nc": _("Accumulated normal cost"),
}
IN_RUPIAH = _("Amounts are in rupiah.")


class Column(NamedTuple):
    label: Any
    decimals: int = 0
    percent: bool = False

    def show(self, value: Any) -> str:
        if value is not None and not isinstance(value, int | float):
            return str(value)
        return formats.percent(value, self.decimals) if self.percent else formats.number(value, self.decimals)


class Line(NamedTuple):
    heading: str
    cells: list[tuple[Any, str]]
    marked: bool


@dataclass(frozen=True)
class Table:
    """The first column heads the rows, and `marked` is the heading of a row to highlight."""

    title: Any
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: Any = IN_RUPIAH
    marked: Any = None

    def lines(self) -> Iterator[Line]:
        for row in self.rows:
            cells = [(column.label, column.show(value)) for column, value in zip(self.columns, row, strict=True)]
            yield Line(cells[0][1], cells[1:], row[0] == self.marked)


def quotient(part: float, whole: float) -> float | None:
    return part / whole if whole else None

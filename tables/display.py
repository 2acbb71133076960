"""Tables as the pages show them."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from tables.analysis import sexes_of
from tables.models import COLUMN_LABELS, Kind, RateTable
from tables.reading import headings
from web import charts, formats

_MOST_DECIMALS = 8


def _in_per_cent(table: RateTable) -> bool:
    return table.kind in (Kind.EXIT, Kind.YIELD_CURVE)


def decimals(*tables: RateTable) -> int:
    """As many as the longest rate has, so that a column's points line up."""
    rates = (rate for table in tables for column in table.columns.values() for rate in column)
    return min(_MOST_DECIMALS, max(-int(Decimal(repr(rate)).normalize().as_tuple().exponent) for rate in rates))


def shown(table: RateTable, rate: float | None, places: int) -> str:
    if _in_per_cent(table):
        return formats.percent(rate, max(0, places - 2))
    return formats.number(rate, max(0, places))


def rates(table: RateTable) -> dict[str, Any]:
    """The context of tables/rates.html."""
    places = decimals(table)
    rows = [(index, [shown(table, rate, places) for rate in row]) for index, *row in table.rows()]
    return {"headings": headings(table), "rows": rows, "figure": chart(table)}


def chart(*tables: RateTable) -> charts.Chart:
    """One table, or several of one kind."""
    first = tables[0]
    years = range(min(table.first for table in tables), max(table.last for table in tables) + 1)
    scale = 100 if _in_per_cent(first) else 1
    series = {}
    for table in tables:
        for sex in sexes_of(table):
            label = str(COLUMN_LABELS[sex]) if len(tables) == 1 else f"{table}: {COLUMN_LABELS[sex]}"
            values = table.by_year(sex)
            # Two tables may have the same name.
            series[label + " (2)" * (label in series)] = [values[y] * scale if y in values else None for y in years]
    title, unit = {
        Kind.MORTALITY: (_("Rate of death"), _("qx (logarithmic scale)")),
        Kind.EXIT: (_("Rate of exit"), _("Per cent a year")),
        Kind.MERIT: (_("Merit scale"), _("Relative salary level")),
        Kind.YIELD_CURVE: (_("Spot rate"), _("Per cent a year")),
    }[Kind(first.kind)]
    logarithmic = first.kind == Kind.MORTALITY
    return charts.lines(
        title=title, x=years, series=series, x_title=first.get_by_display(), y_title=unit, logarithmic=logarithmic
    )


def comparison(table: RateTable, other: RateTable, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """The context of tables/compare.html: the sexes side by side, and a chart of the ratios."""
    places = decimals(table, other)
    cells: dict[int, list[str]] = {}
    ratios: dict[str, list[float | None]] = {}
    for row in rows:
        rate, other_rate = (shown(table, row[name], places) for name in ("rate", "other_rate"))
        cells.setdefault(row["index"], []).extend([rate, other_rate, formats.percent(row["ratio"], 1)])
        ratios.setdefault(str(COLUMN_LABELS[row["sex"]]), []).append(row["ratio"] and row["ratio"] * 100)
    ratio_chart = charts.lines(
        title=_("This table as a share of the other"),
        x=cells,
        series=ratios,
        x_title=table.get_by_display(),
        y_title=_("Per cent"),
    )
    return {"sexes": list(ratios), "rows": list(cells.items()), "figures": [chart(table, other), ratio_chart]}

"""Charts as plain Plotly figures, which the `chart` template tag puts on a page."""

from collections.abc import Iterable, Mapping
from html import escape
from textwrap import wrap
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from web import formats

Chart = dict[str, Any]
Series = Mapping[str, Iterable[float | None]]

# Okabe and Ito's colours, which colour-blind readers can tell apart, with two of Tol's in place of their yellow.
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#999933", "#000000"]
DASHES = ["solid", "dash", "dot", "dashdot", "longdash"]


def lines(
    *, title: str, x: Iterable[float | str], series: Series, x_title: str, y_title: str, logarithmic: bool = False
) -> Chart:
    points = _points(x)
    traces = [
        {"type": "scatter", "mode": "lines", "line": {"dash": DASHES[index % len(DASHES)], "width": 2.25}}
        | _trace(name, points, values)
        for index, (name, values) in enumerate(series.items())
    ]
    chart = figure(title=title, traces=traces, x_title=x_title, y_title=y_title)
    if logarithmic:
        chart["layout"]["yaxis"] |= {"type": "log", "dtick": 1}
    return chart


def bars(
    *, title: str, x: Iterable[float | str], series: Series, x_title: str, y_title: str, stacked: bool = False
) -> Chart:
    points = _points(x)
    traces = [{"type": "bar"} | _trace(name, points, values) for name, values in series.items()]
    chart = figure(title=title, traces=traces, x_title=x_title, y_title=y_title)
    chart["layout"]["barmode"] = "relative" if stacked else "group"
    return chart


def ranking(*, title: str, labels: Iterable[str], series: Series, unit: str) -> Chart:
    """Horizontal bars, for labels too long to stand under a column."""
    points = [wrapped(text) for text in labels]
    traces = [
        {"type": "bar", "orientation": "h", "name": label(name), "y": points, "x": _numbers(values)}
        for name, values in series.items()
    ]
    chart = figure(title=title, traces=traces, x_title=unit, y_title="")
    chart["layout"] |= {"hovermode": "y unified", "height": 120 + len(points) * (18 + 12 * len(traces))}
    chart["layout"]["yaxis"] |= {"type": "category", "autorange": "reversed", "showgrid": False}
    chart["layout"]["xaxis"] |= {"showgrid": True, "tickformat": ",~f", "nticks": 5}
    return chart


def figure(*, title: str, traces: list[dict[str, Any]], x_title: str, y_title: str) -> Chart:
    """Any Plotly traces in the house style. Users' text in them must go through `label`."""
    axis = {"automargin": True, "gridcolor": "#e6e9ec", "zerolinecolor": "#b6bec6", "hoverformat": ",.8~r"}
    return {
        "title": str(title),
        "data": traces,
        "layout": {
            "colorway": COLOURS,
            "separators": get_format("DECIMAL_SEPARATOR") + get_format("THOUSAND_SEPARATOR"),
            "margin": {"t": 8, "r": 12, "b": 8, "l": 8},
            "hovermode": "x unified",
            "dragmode": False,
            "showlegend": len(traces) > 1,
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": axis | {"title": {"text": label(x_title), "standoff": 8}, "showgrid": False},
            "yaxis": axis | {"title": {"text": label(y_title), "standoff": 8}, "tickformat": ",~f"},
        },
    }


def money_unit(largest: float, currency: str) -> tuple[float, str]:
    """What to divide amounts by so that an axis has no long rows of zeros, and that unit's name."""
    units = {1e12: _("%(currency)s trillion"), 1e9: _("%(currency)s billion"), 1e6: _("%(currency)s million")}
    size = next((size for size in units if largest >= size), 1)
    return size, units.get(size, "%(currency)s") % {"currency": formats.currency_symbol(currency)}


def label(text: str) -> str:
    """Plotly reads tags in its labels, and text must stay text."""
    return escape(str(text), quote=False)


def wrapped(text: str) -> str:
    """A label in short lines, which leave room for the bars on a phone."""
    return "<br>".join(map(label, wrap(str(text), 24)))


def _trace(name: str, points: list[float | str], values: Iterable[float | None]) -> dict[str, Any]:
    return {"name": label(name), "x": points, "y": _numbers(values)}


def _points(values: Iterable[Any]) -> list[float | str]:
    return [float(value) if hasattr(value, "__float__") else label(value) for value in values]


def _numbers(values: Iterable[float | None]) -> list[float | None]:
    return [None if value is None else float(value) for value in values]

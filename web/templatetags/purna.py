"""Tags and filters that every template has without loading them."""

from typing import Any

from django import template
from django.template import RequestContext

from web import errors, formats
from web.charts import Chart

register = template.Library()
for _filter in (formats.number, formats.exact, formats.money, formats.percent, formats.currency_symbol, errors.worded):
    register.filter(_filter)


@register.inclusion_tag("web/chart.html")
def chart(figure: Chart) -> dict[str, Any]:
    return {"chart": figure}


@register.inclusion_tag("web/sort_heading.html", takes_context=True)
def sort_heading(context: RequestContext, field: str, label: str, css: str = "") -> dict[str, Any]:
    """A table heading that sorts by `field`, and the other way round when it already does."""
    query = context.request.GET.copy()
    direction = {field: "ascending", f"-{field}": "descending"}.get(query.get("sort", ""))
    query["sort"] = f"-{field}" if direction == "ascending" else field
    query.pop("page", None)
    return {"label": label, "css": css, "direction": direction, "query": query.urlencode()}


@register.inclusion_tag("web/tab.html", takes_context=True)
def tab(context: RequestContext, address: str, label: str, section: bool = False) -> dict[str, Any]:
    """A navigation link, marked on its own page or, for a `section`, on every page below it."""
    path = context.request.path
    return {"address": address, "label": label, "current": path.startswith(address) if section else path == address}

"""Searching, sorting and paging a list from its address: `?q=`, `?sort=` and `?page=`."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest

PAGE_SIZE = 50
_LONGEST_SEARCH = 200


def search_text(request: HttpRequest) -> str:
    # PostgreSQL refuses a NUL in a query.
    return request.GET.get("q", "").replace("\0", "").strip()[:_LONGEST_SEARCH]


def listing(
    request: HttpRequest,
    rows: QuerySet[Any],
    *,
    search: Sequence[str] = (),
    sort: Sequence[str] = (),
    size: int = PAGE_SIZE,
) -> Page[Any]:
    """The asked page of `rows`, with each searched word in one of the `search` fields."""
    for word in search_text(request).split():
        rows = rows.filter(Q.create([(f"{field}__icontains", word) for field in search], connector=Q.OR))
    order = request.GET.get("sort", "")
    if order.removeprefix("-") in sort:
        rows = rows.order_by(order, "pk")
    return Paginator(rows, size).get_page(request.GET.get("page"))


def row_with_id(rows: QuerySet[Any], given: object) -> Any:
    """For an id in an address or a form, which may be missing or be any text. None where there is no such row."""
    text = str(given)
    return rows.filter(pk=text).first() if text.isascii() and text.isdecimal() and len(text) < 19 else None

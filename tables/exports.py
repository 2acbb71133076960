"""A table, or its commutation columns, as a file."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from spreadsheets.writing import Column, Workbook, csv_chunks
from tables import analysis
from tables.models import COLUMN_LABELS, Kind, RateTable
from tables.reading import headings
from web import formats
from web.downloads import download


def export_table(*, actor: Actor, table: RateTable, ending: str) -> StreamingHttpResponse:
    """Both files import again as the same rates. The CSV is the one that `purna table` prints."""
    audit.record(actor, "exported", table, format=ending)
    if ending == "csv":
        frame = pd.DataFrame(list(table.rows()), columns=[table.by, *table.columns])
        return download(b"".join(csv_chunks([frame])), f"{table}.csv")
    content = _workbook(str(Kind(table.kind).label), headings(table), table.rows())
    return download(content, f"{table}.xlsx")


def export_commutation(*, actor: Actor, table: RateTable, interest: float, sex: str) -> StreamingHttpResponse:
    rows = [list(row.values()) for row in analysis.commutation(table, interest, sex)]
    audit.record(actor, "exported", table, format="xlsx")
    basis = f"{COLUMN_LABELS['all' if 'all' in table.rates else sex]}, {formats.percent(interest)}"
    columns = [_("Age"), *analysis.COMMUTATION_HEADINGS.values()]
    return download(_workbook(_("Commutation"), columns, rows, [str(table), basis]), f"{table} {basis}.xlsx")


def _workbook(sheet: str, columns: list[str], rows: Iterable[Sequence[Any]], titles: Sequence[str] = ()) -> bytes:
    target = io.BytesIO()
    with Workbook(target) as book:
        book.add_table(sheet, [Column(heading, "General") for heading in columns], rows, titles=titles)
    return target.getvalue()

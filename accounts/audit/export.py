"""The trail as a file: worded for a spreadsheet, or exact, so that an auditor can recompute its digests."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import Actor
from accounts.audit.recording import record
from accounts.audit.wording import Worded
from accounts.models import AuditEvent
from web.downloads import download

_AT_ONCE = 500


def export(*, actor: Actor, events: QuerySet[AuditEvent], ending: str) -> StreamingHttpResponse:
    """`ending` is "csv" or "json"."""
    last = record(actor, "exported", actor.organisation, content="audit_trail", format=ending, events=events.count())
    content = chunks(events.filter(pk__lt=last.pk), ending)
    return download(content, f"{_('Audit trail')} {actor.organisation}.{ending}")


def chunks(events: QuerySet[AuditEvent], ending: str) -> Iterator[bytes]:
    rows = events.order_by("pk").iterator(chunk_size=_AT_ONCE)
    return _csv(rows) if ending == "csv" else _json(rows)


def _csv(events: Iterator[AuditEvent]) -> Iterator[bytes]:
    # Imported here, so that starting the server doesn't wait for pandas.
    import pandas as pd

    from spreadsheets.writing import csv_chunks

    headings = [_("Number"), _("Time"), _("Who"), _("Email address"), _("Through"), _("Action"), _("Kind of object")]
    headings += [_("Object"), _("Details"), _("Request id"), _("Digest")]

    def frames() -> Iterator[pd.DataFrame]:
        yield pd.DataFrame([], columns=headings, dtype=str)
        while batch := list(islice(events, _AT_ONCE)):
            yield pd.DataFrame([_worded_row(event) for event in batch], columns=headings, dtype=str)

    return csv_chunks(frames(), byte_order_mark=True)


def _worded_row(event: AuditEvent) -> list[str]:
    worded = Worded(event)
    return [
        str(event.number or ""),
        timezone.localtime(event.at).isoformat(" ", "seconds"),
        worded.who,
        (event.who or {}).get("email", ""),
        worded.through,
        worded.action,
        worded.kind,
        worded.subject,
        "\n".join(map(str, worded.lines)),
        event.request_id,
        event.digest,
    ]


def _json(events: Iterable[AuditEvent]) -> Iterator[bytes]:
    yield b"["
    for position, event in enumerate(events):
        yield (b",\n" if position else b"\n") + json.dumps(_exact_row(event), ensure_ascii=False).encode()
    yield b"\n]\n"


def _exact_row(event: AuditEvent) -> dict[str, Any]:
    parts = {part.kind: [part.salt, part.person, part.text] for part in event.parts.all()}
    return {"id": event.pk, "sealed": event.sealed, "digest": event.digest, "parts": parts}

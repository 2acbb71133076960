"""Checking that the trail is as it was written. It only reads, and is safe while others write."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.models import NO_ORGANISATION, AuditChain, AuditEvent, Organisation


@dataclass(frozen=True)
class ChainReport:
    """`length` and `digest` are the chain's end: noted elsewhere, they expose a later rewrite of the whole."""

    name: str
    length: int
    digest: str
    faults: list[str]


def verify_chains(organisation: Organisation | None = None) -> list[ChainReport]:
    """Check one organisation's chain, or every chain."""
    if organisation is not None:
        return [_verify(organisation.pk, organisation.name)]
    names = {NO_ORGANISATION: _("No organisation"), **dict(Organisation.objects.values_list("pk", "name"))}
    chains = {
        *AuditChain.objects.values_list("pk", flat=True),
        *AuditEvent.objects.order_by().values_list("chain", flat=True).distinct(),
    }
    return [_verify(chain, names.get(chain, f"#{chain}")) for chain in sorted(chains)]


def _verify(chain: int, name: str) -> ChainReport:
    events = AuditEvent.objects.filter(chain=chain)
    head = _head(chain)
    faults = [*_link_faults(events, head), *_stray_faults(events), *_part_faults(events)]
    # Read in this order, an event that was linked meanwhile is never taken for one beyond the end.
    last = events.exclude(number=None).order_by("number").last()
    if last is not None and (last.number or 0) > _head(chain).length:
        faults.append(_("%(event)s lies beyond the recorded end of the chain.") % {"event": _named(last)})
    return ChainReport(name, head.length, head.digest, faults)


def _head(chain: int) -> AuditChain:
    return AuditChain.objects.filter(pk=chain).first() or AuditChain(pk=chain)


def _link_faults(events: QuerySet[AuditEvent], head: AuditChain) -> Iterator[str]:
    number, digest = 0, ""
    for event in events.filter(number__lte=head.length).order_by("number").iterator():
        found = event.number or 0
        if found > number + 1:
            yield _missing(number + 1, found - 1)
        elif not _intact(event, digest):
            yield _("%(event)s was altered.") % {"event": _named(event)}
        number, digest = found, event.digest
    if number < head.length:
        yield _missing(number + 1, head.length)
    elif digest != head.digest:
        yield _("The last event isn't the one at which the chain was recorded to end.")


def _stray_faults(events: QuerySet[AuditEvent]) -> Iterator[str]:
    for event in events.filter(number=None):
        if not _intact(event, ""):
            yield _("%(event)s is outside the chain, and was altered or added.") % {"event": _named(event)}


def _intact(event: AuditEvent, previous: str) -> bool:
    return event.digest == event.digest_after(previous) and event.chain == (event.organisation_id or NO_ORGANISATION)


def _part_faults(events: QuerySet[AuditEvent]) -> Iterator[str]:
    absent: dict[tuple[str, int], str] = {}
    for event in events.order_by("pk").prefetch_related("parts").iterator(chunk_size=500):
        found = {part.kind: part.digest for part in event.parts.all()}
        expected = _mapping(event.part_digests)
        if any(expected.get(kind) != digest for kind, digest in found.items()):
            yield _("%(event)s has altered details.") % {"event": _named(event)}
        absent |= {(kind, event.pk): _named(event) for kind in expected.keys() - found.keys()}
    for erases in events.filter(action="erased").values_list("erases", flat=True):
        for kind, erased in _mapping(erases).items():
            for pk in erased:
                absent.pop((kind, pk), None)
    for name in dict.fromkeys(absent.values()):
        yield _("%(event)s has lost details, and no erasure accounts for it.") % {"event": name}


def _mapping(stored: object) -> dict:
    """A tampered column may hold any JSON. The event's digest tells of that, and the check must go on."""
    return stored if isinstance(stored, dict) else {}


def _named(event: AuditEvent) -> str:
    return _("Event %(number)s (id %(id)s)") % {"number": event.number or "–", "id": event.pk}


def _missing(first: int, last: int) -> str:
    if first == last:
        return _("Event %(number)s is missing.") % {"number": first}
    return _("Events %(first)s to %(last)s are missing.") % {"first": first, "last": last}

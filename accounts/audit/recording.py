"""Turning what happened into an event and its erasable parts."""

import json
import secrets
from collections.abc import Mapping
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Model

from accounts.access import Actor
from accounts.audit import chain
from accounts.models import NO_ORGANISATION, AuditEvent, AuditPart, Channel, Organisation, User


def record(
    actor: Actor,
    action: str,
    subject: Model | None = None,
    *,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
    **details: Any,
) -> AuditEvent:
    """Add an event, in the transaction of the change that it tells of. `action` is a verb, such as "approved".

    A subject that is a person has a `personal_key`, the same in each row that stands for them. An erasure finds
    only such events, so the details of any other must name nobody.
    """
    details = {"changes": changes(before or {}, after or {}), **details}
    return write(event_by(actor, action), subject, details, token=str(actor.token or ""))


def record_account(user: User, action: str, channel: Channel, request_id: str = "", **details: Any) -> None:
    """Tell each of a user's organisations of something that happened to their account."""
    by = None if channel == Channel.COMMAND else user
    organisations: list[Organisation | None] = list(user.organisations)
    for organisation in organisations or [None]:
        event = AuditEvent(organisation=organisation, user=by, channel=channel, request_id=request_id, action=action)
        write(event, user, details)


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[Any]]:
    return {key: [before.get(key), after.get(key)] for key in {**before, **after} if before.get(key) != after.get(key)}


def event_by(actor: Actor, action: str) -> AuditEvent:
    return AuditEvent(
        organisation=actor.organisation,
        user=actor.user,
        channel=actor.channel,
        request_id=actor.request_id,
        action=action,
    )


@transaction.atomic
def write(
    event: AuditEvent, subject: Model | None, details: Mapping[str, Any], *, token: str = "", person: str = ""
) -> AuditEvent:
    """Complete and store an event, which may have no organisation and no user."""
    if subject is not None:
        event.subject_type, event.subject_id = subject._meta.label_lower, subject.pk
    who = {"name": event.user.name, "email": event.user.email, "token": token} if event.user else {}
    details = {"subject": "" if subject is None else str(subject), "changes": {}, **details}
    parts = [
        _part(event, AuditPart.Kind.WHO, who),
        _part(event, AuditPart.Kind.DETAILS, details, person=getattr(subject, "personal_key", person)),
    ]
    event.chain = event.organisation_id or NO_ORGANISATION
    event.part_digests = {part.kind: part.digest for part in parts}
    chain.append(event)
    AuditPart.objects.bulk_create(parts)
    return event


def _part(event: AuditEvent, kind: str, content: Mapping[str, Any], *, person: str = "") -> AuditPart:
    text = json.dumps(content, cls=DjangoJSONEncoder, ensure_ascii=False)
    return AuditPart(event=event, kind=kind, salt=secrets.token_hex(16), text=text, person=person)

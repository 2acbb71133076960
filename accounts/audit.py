"""Writing the audit trail."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model

from accounts.access import Actor
from accounts.models import AuditEvent


def record(
    actor: Actor,
    action: str,
    subject: Model | None = None,
    *,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
    **details: Any,
) -> AuditEvent:
    """Add an event, in the transaction of the change that it tells of. `action` is a verb, such as "approved"."""
    before, after = before or {}, after or {}
    changes = {
        key: [before.get(key), after.get(key)] for key in {**before, **after} if before.get(key) != after.get(key)
    }
    return AuditEvent.objects.create(
        organisation=actor.organisation,
        user=actor.user,
        channel=actor.channel,
        action=action,
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=subject.pk if subject else None,
        details={"subject": str(subject or ""), "changes": changes, **details},
    )

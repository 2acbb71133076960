"""Making the trail forget a person. Their events stay, and so does the chain; the parts that name them go."""

from collections import defaultdict

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts.access import Actor
from accounts.audit.recording import event_by, write
from accounts.models import NO_ORGANISATION, AuditEvent, AuditPart, Role, User
from web.errors import ConflictError

_USER = User._meta.label_lower


@transaction.atomic
def erase_person(*, actor: Actor, subject_type: str, subject_id: int) -> AuditEvent:
    """Erase what the organisation's trail holds of a user, an invitation's addressee or a participant."""
    actor.require(Role.OWNER)
    own, failed_sign_ins = _parts_naming(actor, subject_type, subject_id)
    erased, erased_sign_ins = _delete(own), _delete(failed_sign_ins)
    if not erased and not erased_sign_ins:
        raise ConflictError(_("The audit trail holds no details of this person."))
    if erased_sign_ins:
        _record(actor, subject_type, subject_id, erased_sign_ins, with_organisation=False)
    return _record(actor, subject_type, subject_id, erased, with_organisation=True)


def count_events_naming(actor: Actor, subject_type: str, subject_id: int) -> int:
    return sum(parts.values("event").distinct().count() for parts in _parts_naming(actor, subject_type, subject_id))


def _parts_naming(actor: Actor, subject_type: str, subject_id: int) -> tuple[QuerySet[AuditPart], QuerySet[AuditPart]]:
    """The parts in the organisation's own chain, and those of the person's failed sign-ins."""
    parts = AuditPart.objects.filter(event__chain=actor.organisation.pk)
    about = parts.filter(event__subject_type=subject_type, event__subject_id=subject_id).exclude(person="")
    # Other rows stand for the same person: their invitations and tokens, or their place in another census.
    same_app = parts.filter(event__subject_type__startswith=f"{subject_type.partition('.')[0]}.")
    keys = set(about.values_list("person", flat=True))
    accounts = same_app.filter(person__in=keys, event__subject_type=_USER)
    users = set(accounts.values_list("event__subject_id", flat=True))
    if subject_type == _USER and _is_known(actor, subject_id):
        users.add(subject_id)
    under_any_address = parts.filter(event__subject_type=_USER, event__subject_id__in=users).exclude(person="")
    keys |= set(under_any_address.values_list("person", flat=True))

    own = same_app.filter(person__in=keys) | parts.filter(kind=AuditPart.Kind.WHO, event__user__in=users)
    failed_sign_ins = AuditPart.objects.filter(
        kind=AuditPart.Kind.DETAILS,
        event__chain=NO_ORGANISATION,
        event__action="sign_in_failed",
        event__subject_id__in=users,
    )
    return own, failed_sign_ins


def _is_known(actor: Actor, user_id: int) -> bool:
    appears = Q(user=user_id) | Q(subject_type=_USER, subject_id=user_id)
    events = AuditEvent.objects.filter(appears, chain=actor.organisation.pk)
    return actor.organisation.memberships.filter(user=user_id).exists() or events.exists()


def _delete(parts: QuerySet[AuditPart]) -> dict[str, list[int]]:
    """Deletes exactly what it lists, whatever is being written meanwhile."""
    found = list(parts.order_by("event").values_list("pk", "kind", "event"))
    erased = defaultdict(list)
    for _pk, kind, event in found:
        erased[kind].append(event)
    for start in range(0, len(found), 500):
        AuditPart.objects.filter(pk__in=[pk for pk, _kind, _event in found[start : start + 500]]).delete()
    return dict(erased)


def _record(
    actor: Actor, subject_type: str, subject_id: int, erased: dict[str, list[int]], *, with_organisation: bool
) -> AuditEvent:
    event = event_by(actor, "erased")
    event.subject_type, event.subject_id, event.erases = subject_type, subject_id, erased
    if not with_organisation:
        event.organisation = None
    count = len({pk for events in erased.values() for pk in events})
    return write(event, None, {"events": count}, token=str(actor.token or ""))

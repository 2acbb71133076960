"""The write that every service is built on: check the role, write, and record it, in one transaction."""

from typing import TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import ForeignKey, ProtectedError, RestrictedError
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import Membership, Organisation, Owned, Role
from web.errors import ConflictError, StaleError

Row = TypeVar("Row", bound=Owned)
Revised = TypeVar("Revised", bound=Owned | Organisation | Membership)


@transaction.atomic
def save(*, actor: Actor, instance: Row, role: Role = Role.ANALYST) -> Row:
    """Create or change a row. Its `revision` must be the one that the editor read."""
    actor.require(role)
    creating = instance._state.adding
    before = {} if creating else lock(actor=actor, instance=instance).audited_fields()
    instance.organisation = actor.organisation
    _check_references(actor, instance)
    instance.full_clean()
    instance.revision = 1 if creating else instance.revision + 1
    instance.save()
    audit.record(actor, "created" if creating else "changed", instance, before=before, after=instance.audited_fields())
    return instance


@transaction.atomic
def delete(*, actor: Actor, instance: Owned, role: Role = Role.ANALYST) -> None:
    actor.require(role)
    stored = lock(actor=actor, instance=instance)
    audit.record(actor, "deleted", stored, before=stored.audited_fields())
    try:
        stored.delete()
    except (ProtectedError, RestrictedError) as error:
        user = next(iter(error.args[1]))
        raise ConflictError(
            _("“%(name)s” can't be deleted, because the %(kind)s “%(user)s” uses it.")
            % {"name": instance, "kind": user._meta.verbose_name, "user": user}
        ) from error


def lock(*, actor: Actor, instance: Row) -> Row:
    """The stored row, held until the transaction ends, if it is the actor's and as the editor last saw it."""
    stored = type(instance)._base_manager.select_for_update().filter(pk=instance.pk).first()
    if stored is not None and stored.organisation_id != actor.organisation.pk:
        raise PermissionDenied(_("Only your own organisation's data can be changed."))
    return unchanged(stored, instance.revision)


def hold(*, actor: Actor, instance: Row) -> Row:
    """Like `lock`, for an act on the row as it is now, whatever the actor last saw of it."""
    rows = type(instance).objects.of(actor).filter(pk=instance.pk)
    if stored := rows.select_for_update(no_key=True).first():
        return stored
    raise ConflictError(_("This %(kind)s no longer exists.") % {"kind": instance._meta.verbose_name})


def unchanged(stored: Revised | None, seen_revision: int) -> Revised:
    if stored is None or stored.revision != seen_revision:
        raise StaleError(_("Someone else has changed this since you opened it. Reload it, and make your change again."))
    return stored


def _check_references(actor: Actor, instance: Owned) -> None:
    """Forms and serializers offer only the actor's rows. This holds even where one of them forgets to."""
    for field in instance._meta.concrete_fields:
        related = getattr(instance, field.name, None) if isinstance(field, ForeignKey) else None
        if isinstance(related, Owned) and related.organisation_id not in (None, actor.organisation.pk):
            raise ValidationError({field.name: _("Choose one of your own organisation's.")})

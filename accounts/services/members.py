"""Changing and ending memberships."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import Membership, Organisation, Role
from accounts.services.invitations import withdraw_invitation
from accounts.services.tokens import revoke_token
from accounts.writes import unchanged
from web.errors import ConflictError


@transaction.atomic
def change_role(*, actor: Actor, instance: Membership) -> Membership:
    stored = _lock(actor, instance)
    instance.full_clean()
    if instance.role != Role.OWNER:
        _end_ownership(actor, stored)
    instance.revision += 1
    instance.save(update_fields=["role", "revision"])
    audit.record(actor, "role_changed", stored.user, before={"role": stored.role}, after={"role": instance.role})
    return instance


@transaction.atomic
def remove_member(*, actor: Actor, instance: Membership) -> None:
    """Their account stays, since past runs and other organisations may refer to it."""
    stored = _lock(actor, instance)
    _end_ownership(actor, stored)
    for token in stored.tokens.all():
        revoke_token(actor=actor, instance=token)
    audit.record(actor, "removed", stored.user, before={"role": stored.role})
    stored.delete()


def _lock(actor: Actor, membership: Membership) -> Membership:
    """The whole organisation is locked, or two owners could each remove the other at once."""
    actor.require(Role.OWNER)
    if membership.organisation_id != actor.organisation.pk:
        raise PermissionDenied(_("Only your own organisation's data can be changed."))
    Organisation.objects.select_for_update(no_key=True).get(pk=actor.organisation.pk)
    return unchanged(Membership.objects.of(actor).filter(pk=membership.pk).first(), membership.revision)


def _end_ownership(actor: Actor, membership: Membership) -> None:
    if membership.role != Role.OWNER:
        return
    if not Membership.objects.of(actor).filter(role=Role.OWNER).exclude(pk=membership.pk).exists():
        raise ConflictError(_("An organisation needs an owner. Make someone else an owner first."))
    # They have seen these links, and could come back through one.
    for invitation in actor.organisation.invitations.filter(invited_by=membership.user):
        withdraw_invitation(actor=actor, instance=invitation)

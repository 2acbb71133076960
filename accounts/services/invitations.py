"""The only way into an organisation: a link that an owner makes for one email address."""

import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import Channel, Invitation, Membership, Role, User, digest_of
from web.errors import ConflictError

VALID_FOR = timedelta(days=7)


@transaction.atomic
def invite(*, actor: Actor, email: str, role: str) -> tuple[Invitation, str]:
    """Gives the invitation and its secret, which can't be had again. It replaces any earlier one to that address."""
    actor.require(Role.OWNER)
    email, secret = email.lower(), secrets.token_urlsafe(32)
    if Membership.objects.of(actor).filter(user__email=email).exists():
        raise ValidationError({"email": _("This person is a member already.")})
    for earlier in Invitation.objects.of(actor).filter(email=email):
        withdraw_invitation(actor=actor, instance=earlier)
    invitation = Invitation(
        organisation=actor.organisation,
        email=email,
        role=role,
        invited_by=actor.person,
        digest=digest_of(secret),
        expires_at=timezone.now() + VALID_FOR,
    )
    invitation.full_clean()
    invitation.save()
    audit.record(actor, "invited", invitation, after={"role": role})
    return invitation, secret


@transaction.atomic
def withdraw_invitation(*, actor: Actor, instance: Invitation) -> None:
    actor.require(Role.OWNER)
    for invitation in Invitation.objects.of(actor).filter(pk=instance.pk).select_for_update():
        audit.record(actor, "withdrawn", invitation, before={"role": invitation.role})
        invitation.delete()


@transaction.atomic
def accept_invitation(*, secret: str, user: User, request_id: str = "") -> Membership:
    """`user` is the one signed in, or a new one, not yet saved."""
    invitation = Invitation.objects.opened_by(secret).select_for_update().first()
    if invitation is None:
        raise ConflictError(_("This invitation has been used or withdrawn, or has expired."))
    if user.email != invitation.email:
        raise PermissionDenied(_("This invitation is for another email address."))
    if user._state.adding:
        user.full_clean()
        user.save()
    membership, joined = Membership.objects.get_or_create(
        user=user, organisation=invitation.organisation, defaults={"role": invitation.role}
    )
    if joined:
        audit.record(Actor.of(membership, Channel.PAGE, request_id), "joined", user, after={"role": membership.role})
    invitation.delete()
    return membership

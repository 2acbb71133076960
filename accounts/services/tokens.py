"""Making and revoking API tokens."""

import secrets
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import ApiToken, Membership, digest_of

USUAL_DAYS = 90
MOST_DAYS = 730


@transaction.atomic
def create_token(*, actor: Actor, name: str, days: int = USUAL_DAYS, read_only: bool = False) -> tuple[ApiToken, str]:
    """Gives the token and its secret, which can't be had again."""
    if not 1 <= days <= MOST_DAYS:
        raise ValidationError({"days": _("A token lasts from 1 to %(most)s days.") % {"most": MOST_DAYS}})
    # The prefix lets a scanner of leaked secrets know one.
    secret = f"purna_{secrets.token_urlsafe(32)}"
    expires_at = timezone.now() + timedelta(days=days)
    token = ApiToken(
        membership=Membership.objects.of(actor).get(user=actor.person),
        name=name,
        read_only=read_only,
        digest=digest_of(secret),
        # Otherwise a stolen token could renew itself for ever.
        expires_at=min(expires_at, actor.token.expires_at) if actor.token else expires_at,
    )
    token.full_clean()
    token.save()
    audit.record(actor, "created", token, after=_described(token))
    return token, secret


@transaction.atomic
def revoke_token(*, actor: Actor, instance: ApiToken) -> None:
    """Anyone revokes their own, and an owner anyone's."""
    for token in ApiToken.objects.of(actor).filter(pk=instance.pk):
        audit.record(actor, "revoked", token, before=_described(token))
        token.delete()


def _described(token: ApiToken) -> dict[str, Any]:
    return {"holder": token.membership.user.email, "read_only": token.read_only, "expires_at": token.expires_at}

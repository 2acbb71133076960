"""Every write to people and organisations."""

import secrets

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import Channel, Membership, Organisation, Role, User

FIRST_OWNER = "owner@purna.localhost"


@transaction.atomic
def create_first_owner() -> tuple[str, str] | None:
    """On an empty database, make an organisation and its owner. Gives their email address and random password."""
    if User.objects.exists():
        return None
    password = secrets.token_urlsafe(15)
    user = User.objects.create_user(FIRST_OWNER, password)
    organisation = Organisation.objects.create(name=_("My organisation"))
    membership = Membership.objects.create(user=user, organisation=organisation, role=Role.OWNER)
    audit.record(Actor.of(membership, Channel.COMMAND), "created", organisation)
    return user.email, password

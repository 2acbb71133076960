"""Founding organisations and changing their settings."""

from typing import Any

from django.db import transaction
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import Actor
from accounts.models import Channel, Membership, Organisation, Role, User
from accounts.services.users import random_password
from accounts.writes import unchanged

FIRST_OWNER = "owner@purna.localhost"


@transaction.atomic
def create_first_owner() -> tuple[str, str] | None:
    """On an empty database, make an organisation and its owner. Gives their email address and random password."""
    if User.objects.exists():
        return None
    return FIRST_OWNER, found_organisation(name=_("My organisation"), email=FIRST_OWNER)


@transaction.atomic
def found_organisation(*, name: str, email: str) -> str:
    """For whoever runs the server. Gives the owner's random password, or "" if they have an account already."""
    user, password = User.objects.filter(email=email.lower()).first(), ""
    if user is None:
        password = random_password()
        User(email=email).clean_fields(exclude=["password"])
        user = User.objects.create_user(email, password)
    organisation = Organisation(name=name.strip())
    _create(organisation, owner=user, by=Actor(None, organisation, Role.OWNER, Channel.COMMAND))
    return password


@transaction.atomic
def save_organisation(*, actor: Actor, instance: Organisation) -> Organisation:
    """An owner may add another organisation, which they then own, and change any that they own."""
    if instance._state.adding:
        actor.require(Role.OWNER)
        founder = Actor(actor.user, instance, Role.OWNER, actor.channel, actor.request_id)
        return _create(instance, owner=actor.person, by=founder)
    actor = actor.within(instance)
    actor.require(Role.OWNER)
    stored = unchanged(Organisation.objects.select_for_update(no_key=True).get(pk=instance.pk), instance.revision)
    instance.full_clean()
    instance.revision += 1
    instance.save()
    audit.record(actor, "changed", instance, before=_settings(stored), after=_settings(instance))
    return instance


def _create(organisation: Organisation, *, owner: User, by: Actor) -> Organisation:
    organisation.full_clean()
    organisation.save()
    Membership.objects.create(user=owner, organisation=organisation, role=Role.OWNER)
    audit.record(by, "created", organisation, after=_settings(organisation))
    audit.record(by, "joined", owner, after={"role": Role.OWNER})
    return organisation


def _settings(organisation: Organisation) -> dict[str, Any]:
    return model_to_dict(organisation, exclude=["id"])

"""A person's own account, whichever organisations it belongs to."""

import secrets

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import transaction

from accounts.audit.recording import changes, record_account
from accounts.models import Channel, User


def random_password() -> str:
    return secrets.token_urlsafe(15)


@transaction.atomic
def save_profile(*, user: User, name: str, email: str, request_id: str = "") -> None:
    stored = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    changed = changes({"name": stored.name, "email": stored.email}, {"name": name, "email": email.lower()})
    stored.name, stored.email = name, email.lower()
    stored.full_clean()
    stored.save()
    if "email" in changed:
        # Both would go on opening the account to whoever holds the old address.
        EmailAddress.objects.filter(user=stored).delete()
        SocialAccount.objects.filter(user=stored).delete()
    if changed:
        record_account(stored, "changed", Channel.PAGE, request_id, changes=changed)


@transaction.atomic
def reset_password(*, user: User, remove_totp: bool = False) -> str:
    """For whoever runs the server. Gives a new random password, which also ends the user's sessions."""
    password = random_password()
    user.set_password(password)
    user.save(update_fields=["password"])
    record_account(user, "password_reset", Channel.COMMAND)
    if remove_totp and user.has_totp:
        Authenticator.objects.filter(user=user).delete()
        record_account(user, "totp_removed", Channel.COMMAND)
    return password

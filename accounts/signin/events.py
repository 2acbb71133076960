"""Sign-ins and changes of credentials, as audit events. allauth makes these writes, so its signals tell of them."""

from typing import Any

from allauth.account import signals as account
from allauth.account.adapter import get_adapter
from allauth.mfa import signals as mfa
from allauth.socialaccount import signals as social
from django.dispatch import receiver

from accounts.audit.recording import record_account, write
from accounts.models import AuditEvent, Channel, User

_ACTIONS = {
    account.password_changed: "password_changed",
    account.password_set: "password_changed",
    account.password_reset: "password_reset",
    mfa.authenticator_reset: "recovery_codes_renewed",
}
_TOTP_ACTIONS = {mfa.authenticator_added: "totp_added", mfa.authenticator_removed: "totp_removed"}


def record_failure(request: Any, email: str, method: str) -> None:
    """Nobody has proved who they are, so the event has no user and no organisation."""
    email = email.lower()
    event = AuditEvent(
        channel=Channel.PAGE, request_id=request.id, action="sign_in_failed", subject_type="accounts.user"
    )
    details = {"subject": email, "sign_in_method": method, "address": get_adapter().get_client_ip(request)}
    write(event, User.objects.filter(email=email).first(), details, person=email)


@receiver(account.user_logged_in)
def _signed_in(request: Any, user: User, sociallogin: Any = None, **kwargs: Any) -> None:
    details = {"sign_in_method": "oidc" if sociallogin else "password", "address": get_adapter().get_client_ip(request)}
    record_account(user, "signed_in", Channel.PAGE, request.id, **details)


@receiver(mfa.authentication_failed)
def _wrong_code(request: Any, user: User, **kwargs: Any) -> None:
    record_failure(request, user.email, "totp")


@receiver(list(_ACTIONS))
def _credentials_changed(signal: Any, request: Any, user: User, **kwargs: Any) -> None:
    record_account(user, _ACTIONS[signal], Channel.PAGE, request.id)


@receiver(list(_TOTP_ACTIONS))
def _totp_changed(signal: Any, request: Any, user: User, authenticator: Any, **kwargs: Any) -> None:
    if authenticator.type == "totp":  # Recovery codes come and go with it.
        record_account(user, _TOTP_ACTIONS[signal], Channel.PAGE, request.id)


@receiver(social.social_account_added)
def _provider_linked(request: Any, sociallogin: Any, **kwargs: Any) -> None:
    record_account(sociallogin.user, "oidc_linked", Channel.PAGE, request.id)

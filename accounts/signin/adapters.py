"""Where Purna departs from django-allauth's defaults."""

import logging
import time
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.http import HttpRequest
from django.utils import timezone

from accounts.mail import public_link
from accounts.models import Invitation, User
from accounts.signin.events import record_failure

logger = logging.getLogger(__name__)
_FRESH_SECONDS = 5 * 60


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        record_failure(request, credentials.get("email", ""), "password")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth adds the Host header, so a guesser could start afresh by changing its port."""
        return credentials.get("email", "").lower()

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        request.session["signed_in_at"] = time.time()

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        """Not straight after signing in, nor of someone who has only single sign-on, which can't be asked again."""
        just_signed_in = time.time() - self.request.session.get("signed_in_at", 0) < _FRESH_SECONDS
        can_be_asked = bool(self.get_reauthentication_methods(self.request.user))
        return super().is_reauthentication_required(app=app, **kwargs) and can_be_asked and not just_signed_in

    def get_reset_password_from_key_url(self, key: str) -> str:
        return public_link(self.request, urlsplit(super().get_reset_password_from_key_url(key)).path)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        try:
            super().send_mail(template_prefix, email, context)
        except OSError:  # An error page would tell a stranger that the address has an account.
            logger.exception("A mail could not be sent.")

    def add_message(self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kw: Any) -> None:
        if message_template != "account/messages/logged_in.txt":  # The page that follows shows that.
            super().add_message(request, level, message_template, *args, **kw)


class SingleSignOnAdapter(DefaultSocialAccountAdapter):
    """The provider says who someone is. Only an invitation lets them in."""

    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        email = sociallogin.user.email.lower()
        verified = any(address.verified and address.email.lower() == email for address in sociallogin.email_addresses)
        invited = verified and Invitation.objects.filter(email=email, expires_at__gt=timezone.now()).exists()
        if not invited:
            record_failure(request, email, "oidc")
        return invited

    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> User:
        user = super().populate_user(request, sociallogin, data)
        user.name = (data.get("name") or "")[: User._meta.get_field("name").max_length]
        return user

"""Signing a request with an API token."""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from accounts.access import TOTP_REQUIRED, Actor
from accounts.models import ApiToken, User

# Noting every use would make each read a write.
_LAST_USE_PRECISION = timedelta(minutes=5)


class TokenAuthentication(authentication.BaseAuthentication):
    """`Authorization: Bearer SECRET`. The token's actor replaces any that a session cookie gave."""

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        tokens = ApiToken.objects.opened_by(secret.strip())
        token = tokens.select_related("membership__user", "membership__organisation").first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown, expired or revoked."))
        if token.membership.lacks_totp:
            raise exceptions.PermissionDenied(TOTP_REQUIRED, "totp_required")
        if token.last_used_at is None or token.last_used_at < timezone.now() - _LAST_USE_PRECISION:
            tokens.update(last_used_at=timezone.now())
        http_request: Any = request._request
        http_request.actor = Actor.bearing(token, getattr(http_request, "id", ""))
        return token.membership.user, token

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="Purna"'


class _TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make one under “API tokens” in the account menu."}

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import exceptions, permissions
from rest_framework.request import Request

from accounts.access import TOTP_REQUIRED, actor_of
from accounts.models import Role


class HasRole(permissions.BasePermission):
    """Any member reads and an analyst writes, unless the view or its action sets `read_role` or `write_role`."""

    def has_permission(self, request: Request, view: Any) -> bool:
        actor = actor_of(request)
        if actor is None and getattr(request, "lacks_totp", False):
            raise exceptions.PermissionDenied(TOTP_REQUIRED, "totp_required")
        if actor is None:
            return False
        if request.method in permissions.SAFE_METHODS:
            actor.require(getattr(view, "read_role", Role.VIEWER))
        elif actor.token and actor.token.read_only:
            raise exceptions.PermissionDenied(_("This token is read-only."), "read_only_token")
        else:
            actor.require(getattr(view, "write_role", Role.ANALYST))
        return True

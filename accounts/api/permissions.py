from typing import Any

from rest_framework import permissions
from rest_framework.request import Request

from accounts.access import actor_of
from accounts.models import Role


class HasRole(permissions.BasePermission):
    """Any member reads, and an analyst writes. Services ask for more where they need it."""

    def has_permission(self, request: Request, view: Any) -> bool:
        actor = actor_of(request)
        if actor is None:
            return False
        actor.require(Role.VIEWER if request.method in permissions.SAFE_METHODS else Role.ANALYST)
        return True

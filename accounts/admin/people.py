"""Organisations and their members. People join by invitation, so none are added here."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from accounts import services
from accounts.admin.base import OwnedAdmin
from accounts.admin.site import site
from accounts.forms import OrganisationForm, RoleForm
from accounts.models import Membership, Organisation, Role


@admin.register(Organisation, site=site)
class OrganisationAdmin(OwnedAdmin):
    form = OrganisationForm
    fields = ["name", "self_approval", "require_totp"]
    list_display = ["name", "self_approval", "require_totp", "created_at"]
    list_filter = ["require_totp"]
    search_fields = ["name"]
    save_service = services.save_organisation

    def may_write(self, request: Any, obj: Any) -> bool:
        if obj is None:
            return request.actor is not None and request.actor.is_owner
        return obj.memberships.filter(user=request.user, role=Role.OWNER).exists()

    def has_delete_permission(self, request: Any, obj: Any = None) -> bool:
        return False


@admin.register(Membership, site=site)
class MembershipAdmin(OwnedAdmin):
    form = RoleForm
    fields = ["user", "role"]
    readonly_fields = ["user"]
    list_display = ["user", "email", "role"]
    list_filter = ["role"]
    search_fields = ["user__name", "user__email"]
    save_service, delete_service = services.change_role, services.remove_member

    @admin.display(description=_("email address"), ordering="user__email")
    def email(self, membership: Membership) -> str:
        return membership.user.email

    def may_write(self, request: Any, obj: Any) -> bool:
        return request.actor is not None and request.actor.is_owner

    def has_add_permission(self, request: Any, obj: Any = None) -> bool:
        return False

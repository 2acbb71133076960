from accounts.admin import people, trail
from accounts.admin.base import OwnedAdmin, RoleMixin, ScopedAdmin
from accounts.admin.site import site

__all__ = ["OwnedAdmin", "RoleMixin", "ScopedAdmin", "people", "site", "trail"]

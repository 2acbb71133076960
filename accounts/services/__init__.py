"""Every write to people and organisations."""

from accounts.services.invitations import accept_invitation, invite, withdraw_invitation
from accounts.services.members import change_role, remove_member
from accounts.services.organisations import create_first_owner, found_organisation, save_organisation
from accounts.services.tokens import create_token, revoke_token
from accounts.services.users import reset_password, save_profile

__all__ = [
    "accept_invitation",
    "change_role",
    "create_first_owner",
    "create_token",
    "found_organisation",
    "invite",
    "remove_member",
    "reset_password",
    "revoke_token",
    "save_organisation",
    "save_profile",
    "withdraw_invitation",
]

from accounts.models.audit import AuditEvent, Channel
from accounts.models.owned import Owned, OwnedQuerySet
from accounts.models.people import Membership, Organisation, Role, User

__all__ = ["AuditEvent", "Channel", "Membership", "Organisation", "Owned", "OwnedQuerySet", "Role", "User"]

from accounts.models.audit import NO_ORGANISATION, AuditChain, AuditEvent, AuditPart, Channel
from accounts.models.credentials import ApiToken, IdempotentRequest, Invitation, digest_of
from accounts.models.owned import Owned, OwnedQuerySet
from accounts.models.people import Membership, Organisation, Role, User

__all__ = [
    "NO_ORGANISATION",
    "ApiToken",
    "AuditChain",
    "AuditEvent",
    "AuditPart",
    "Channel",
    "IdempotentRequest",
    "Invitation",
    "Membership",
    "Organisation",
    "Owned",
    "OwnedQuerySet",
    "Role",
    "User",
    "digest_of",
]

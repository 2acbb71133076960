"""The audit trail: writing it, checking it, showing it, and erasing a person from it."""

from accounts.audit.recording import record
from accounts.audit.verification import ChainReport, verify_chains

__all__ = ["ChainReport", "record", "verify_chains"]

"""The audit trail: writing it, checking it, showing it, and erasing a person from it."""

from accounts.audit.erasure import erase_person
from accounts.audit.recording import record
from accounts.audit.verification import ChainReport, verify_chains

__all__ = ["ChainReport", "erase_person", "record", "verify_chains"]

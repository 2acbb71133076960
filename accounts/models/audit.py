"""The audit trail's rows. The database refuses to change them: see the migration `0002_append_only`."""

import hashlib
import json
from datetime import UTC
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.people import Organisation, Role, User

if TYPE_CHECKING:
    from accounts.access import Actor

NO_ORGANISATION = 0


def _digest(content: Any) -> str:
    """docs/history.md gives this recipe to auditors, and every stored chain depends on it."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Channel(models.TextChoices):
    PAGE = "page", _("Page")
    ADMIN = "admin", _("Admin")
    API = "api", _("API")
    COMMAND = "command", _("Command line")
    WORKER = "worker", _("Worker")


class AuditEventQuerySet(models.QuerySet["AuditEvent"]):
    def of(self, actor: "Actor") -> Self:
        """The organisation's events and, for an owner, the failed sign-ins of its members."""
        visible = models.Q(chain=actor.organisation.pk)
        if actor.role == Role.OWNER:
            members = actor.organisation.memberships.values("user")
            visible |= models.Q(
                chain=NO_ORGANISATION,
                action="sign_in_failed",
                subject_type=User._meta.label_lower,
                subject_id__in=members,
            )
        return self.filter(visible).prefetch_related("parts")

    def about(self, subject: models.Model) -> Self:
        return self.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)


class AuditEvent(models.Model):
    """Holds nothing personal, since it stays for ever. Names and values are in its `parts`."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    # Unlike the organisation this is never null, so it can be part of a unique key.
    chain = models.BigIntegerField()
    number = models.PositiveBigIntegerField(_("number in the chain"), null=True)
    at = models.DateTimeField(_("time"), default=timezone.now)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    channel = models.CharField(_("through"), max_length=10, choices=Channel.choices)
    request_id = models.CharField(_("request id"), max_length=64, blank=True)
    action = models.CharField(_("action"), max_length=50)
    subject_type = models.CharField(max_length=100, blank=True)
    subject_id = models.BigIntegerField(null=True)
    # By the kind of part: the digests of this event's own, and the ids of the events that lost theirs to this one.
    part_digests = models.JSONField()
    erases = models.JSONField(default=dict)
    digest = models.CharField(_("digest"), max_length=64)

    objects = AuditEventQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="one_event_a_link")]
        indexes = [models.Index(fields=["subject_type", "subject_id"]), models.Index(fields=["chain", "id"])]
        verbose_name = _("audit event")
        verbose_name_plural = _("audit events")

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.number or ''}".strip()

    def get_absolute_url(self) -> str:
        return reverse("accounts:event", args=[self.pk])

    @property
    def who(self) -> dict[str, Any] | None:
        """The user's `name` and `email` at the time, and their `token`'s name. None once erased."""
        return self._contents.get(AuditPart.Kind.WHO)

    @property
    def details(self) -> dict[str, Any] | None:
        """The `subject`'s name, the `changes` as `{field: [before, after]}`, and more by action. None once erased."""
        return self._contents.get(AuditPart.Kind.DETAILS)

    @property
    def is_personal(self) -> bool:
        """Whether its details are about a person, and can still be erased."""
        return any(part.person for part in self.parts.all())

    @cached_property
    def _contents(self) -> dict[str, Any]:
        return {part.kind: json.loads(part.text) for part in self.parts.all()}

    @property
    def sealed(self) -> dict[str, Any]:
        """What the digest covers."""
        return {
            "organisation": self.organisation_id,
            "number": self.number,
            "at": self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            "user": self.user_id,
            "channel": self.channel,
            "request_id": self.request_id,
            "action": self.action,
            "subject_type": self.subject_type,
            "subject_id": self.subject_id,
            "part_digests": self.part_digests,
            "erases": self.erases,
        }

    def digest_after(self, previous: str) -> str:
        return _digest([previous, self.sealed])


class AuditPart(models.Model):
    """What can be erased of an event. The salt goes with it, so the digest that stays can't confirm a guess."""

    class Kind(models.TextChoices):
        WHO = "who"
        DETAILS = "details"

    event = models.ForeignKey(AuditEvent, models.PROTECT, related_name="parts")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    salt = models.CharField(max_length=32)
    # JSON, kept as text because PostgreSQL's own JSON type rewrites numbers, which would change the digest.
    text = models.TextField()
    # The subject's `personal_key`, by which an erasure finds the same person in other rows.
    person = models.TextField(blank=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["event", "kind"], name="one_part_of_a_kind")]

    def __str__(self) -> str:
        return self.kind

    @property
    def digest(self) -> str:
        return _digest([self.salt, self.person, self.text])


class AuditChain(models.Model):
    """Where a chain ends. Without it, nothing would show that the last events had been cut off."""

    id = models.BigIntegerField(primary_key=True)
    length = models.PositiveBigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.digest

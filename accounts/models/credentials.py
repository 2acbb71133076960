"""Secrets that let someone in, of which only a digest is stored, and the API's memory of repeated requests."""

import hashlib
from typing import TYPE_CHECKING, Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.people import ROLE_HELP, Membership, Organisation, Role, User

if TYPE_CHECKING:
    from accounts.access import Actor


def digest_of(secret: str) -> str:
    """A fast hash is enough: these secrets are 256 random bits, not passwords."""
    return hashlib.sha256(secret.encode()).hexdigest()


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def of(self, actor: "Actor") -> Self:
        return self.filter(organisation=actor.organisation) if actor.is_owner else self.none()

    def opened_by(self, secret: str) -> Self:
        return self.filter(digest=digest_of(secret), expires_at__gt=timezone.now())


class Invitation(models.Model):
    """Deleted when it is accepted or withdrawn, and when its maker is no longer an owner."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("email address"))
    role = models.CharField(_("role"), max_length=10, choices=Role.choices, help_text=ROLE_HELP)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(_("expires"))

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["email"]
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")

    def __str__(self) -> str:
        return self.email

    @property
    def personal_key(self) -> str:
        return self.email

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()


class ApiTokenQuerySet(models.QuerySet["ApiToken"]):
    def of(self, actor: "Actor") -> Self:
        """An owner sees everyone's tokens in the organisation, and the others their own."""
        tokens = self.filter(membership__organisation=actor.organisation).select_related("membership__user")
        return tokens if actor.is_owner else tokens.filter(membership__user=actor.user)

    def opened_by(self, secret: str) -> Self:
        return self.filter(digest=digest_of(secret), expires_at__gt=timezone.now(), membership__user__is_active=True)


class ApiToken(models.Model):
    """Acts for one member in one organisation, with their present role. Deleted when it is revoked."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100, help_text=_("What will use it, such as “Payroll system”."))
    read_only = models.BooleanField(
        _("read-only"), default=False, help_text=_("It can read what a viewer can, and change nothing.")
    )
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    expires_at = models.DateTimeField(_("expires"))
    last_used_at = models.DateTimeField(_("last used"), null=True, editable=False)

    objects = ApiTokenQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name

    @property
    def personal_key(self) -> str:
        return self.membership.user.personal_key

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()


class IdempotentRequest(models.Model):
    """The answer that was given to a request with an `Idempotency-Key`."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    answer = models.JSONField(encoder=DjangoJSONEncoder, default=dict)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "user", "key"], name="one_answer_a_key")]

    def __str__(self) -> str:
        return self.key

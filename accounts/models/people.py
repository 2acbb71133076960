"""Users, organisations, and who belongs where."""

from typing import TYPE_CHECKING, Any, ClassVar, Self

from allauth.mfa.models import Authenticator
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

if TYPE_CHECKING:
    from accounts.access import Actor


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = "viewer", _("Viewer")
    ANALYST = "analyst", _("Analyst")
    ACTUARY = "actuary", _("Actuary")
    OWNER = "owner", _("Owner")

    def includes(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


ROLE_HELP = _(
    "A viewer reads. An analyst also edits and runs, an actuary also approves, and an owner also manages people."
)


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.lower(), **fields)
        user.set_password(password)
        user.save(using=self._db)
        return user


class User(AbstractBaseUser):
    """A person who signs in. What they may do comes from their memberships alone: there is no superuser."""

    email = models.EmailField(_("email address"), unique=True)
    name = models.CharField(pgettext_lazy("person", "name"), max_length=150, blank=True)
    is_active = models.BooleanField(_("active"), default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def personal_key(self) -> str:
        return self.email

    @property
    def organisations(self) -> "OrganisationQuerySet":
        return Organisation.objects.filter(memberships__user=self)

    @property
    def has_totp(self) -> bool:
        return Authenticator.objects.filter(user=self, type=Authenticator.Type.TOTP).exists()


class OrganisationQuerySet(models.QuerySet["Organisation"]):
    def of(self, actor: "Actor") -> Self:
        """All that the user belongs to, but for a token only its own."""
        return self.filter(pk=actor.organisation.pk) if actor.token else self.filter(memberships__user=actor.user)


class Organisation(models.Model):
    name = models.CharField(_("name"), max_length=200)
    self_approval = models.BooleanField(
        _("an actuary may approve their own runs"), default=False, help_text=_("For a one-person office.")
    )
    require_totp = models.BooleanField(
        _("require two-factor authentication"),
        default=False,
        help_text=_("Members must set up an authenticator app before they can see anything here."),
    )
    revision = models.PositiveIntegerField(_("revision"), default=1, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    objects = OrganisationQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("organisation")
        verbose_name_plural = _("organisations")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:organisations")


class MembershipQuerySet(models.QuerySet["Membership"]):
    def of(self, actor: "Actor") -> Self:
        return self.filter(organisation=actor.organisation).select_related("user")


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships", verbose_name=_("user"))
    organisation = models.ForeignKey(
        Organisation, models.CASCADE, related_name="memberships", verbose_name=_("organisation")
    )
    role = models.CharField(_("role"), max_length=10, choices=Role.choices, help_text=ROLE_HELP)
    revision = models.PositiveIntegerField(_("revision"), default=1, editable=False)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership")]
        verbose_name = _("membership")
        verbose_name_plural = _("memberships")

    def __str__(self) -> str:
        return str(self.user)

    @property
    def lacks_totp(self) -> bool:
        return self.organisation.require_totp and not self.user.has_totp

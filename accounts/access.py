"""Who is acting, for which organisation, and what they may do."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Self

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import ApiToken, Channel, Membership, Organisation, Role, User

View = Callable[..., HttpResponseBase]
TOTP_REQUIRED = gettext_lazy("This organisation requires two-factor authentication. Set up an authenticator app first.")


@dataclass(frozen=True)
class Actor:
    user: User | None
    organisation: Organisation
    role: Role
    channel: Channel
    request_id: str = field(default="", compare=False)
    token: ApiToken | None = None

    @classmethod
    def of(cls, membership: Membership, channel: Channel, request_id: str = "") -> Self:
        return cls(membership.user, membership.organisation, Role(membership.role), channel, request_id)

    @classmethod
    def bearing(cls, token: ApiToken, request_id: str = "") -> Self:
        member = token.membership
        role = Role.VIEWER if token.read_only else Role(member.role)
        return cls(member.user, member.organisation, role, Channel.API, request_id, token)

    @classmethod
    def worker(cls, organisation: Organisation, user: User | None) -> Self:
        """A worker finishing what `user` started; their role was checked then."""
        return cls(user, organisation, Role.ANALYST, Channel.WORKER)

    def within(self, organisation: Organisation) -> "Actor":
        """The same person, in their role in another of their organisations."""
        if organisation.pk == self.organisation.pk:
            return self
        membership = Membership.objects.filter(organisation=organisation, user=self.user).first()
        if membership is None or self.token:
            raise PermissionDenied(_("Only your own organisation's data can be changed."))
        if membership.lacks_totp:
            raise PermissionDenied(TOTP_REQUIRED)
        return Actor.of(membership, self.channel, self.request_id)

    def require(self, role: Role) -> None:
        if not self.role.includes(role):
            raise PermissionDenied(_("This needs the role “%(role)s” or a higher one.") % {"role": role.label})

    @property
    def person(self) -> User:
        """The user, for what a command or a worker can't do in nobody's name."""
        if self.user is None:
            raise PermissionDenied
        return self.user

    @property
    def can_edit(self) -> bool:
        return self.role.includes(Role.ANALYST)

    @property
    def can_approve(self) -> bool:
        return self.role.includes(Role.ACTUARY)

    @property
    def is_owner(self) -> bool:
        return self.role.includes(Role.OWNER)


class StaffRequest(HttpRequest):
    """The type of a request that has passed `requires`."""

    actor: Actor
    user: User
    id: str


def actor_of(request: Any) -> Actor | None:
    return getattr(request, "actor", None)


def requires(role: Role) -> Callable[[View], View]:
    """Open a page only to members with this role or a higher one."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            actor = actor_of(request)
            if actor is None:
                raise PermissionDenied(_("You belong to no organisation. Ask an owner for an invitation."))
            actor.require(role)
            return view(request, *args, **kwargs)

        return guarded

    return decorate

"""Gives each request its `actor`, or None."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import rotate_token
from django.shortcuts import redirect

from accounts.access import Actor
from accounts.models import Channel, Membership, Organisation

_ORGANISATION_KEY = "organisation"
# Someone who has yet to set up a required second factor has no actor. These parts need none, or refuse by themselves.
_OPEN_WITHOUT_TOTP = {"account", "api", "language"}


def work_in(request: HttpRequest, organisation: Organisation) -> None:
    request.session[_ORGANISATION_KEY] = organisation.pk
    # A form left open in another tab must not be saved into this organisation.
    rotate_token(request)


def _current_membership(request: HttpRequest) -> Membership | None:
    """The membership that the user chose to work in, or else their first."""
    if not request.user.is_authenticated:
        return None
    memberships = request.user.memberships.select_related("organisation")
    chosen = request.session.get(_ORGANISATION_KEY)
    return (memberships.filter(organisation=chosen).first() if chosen else None) or memberships.first()


def attach_actor(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[Any], HttpResponse]:
    def middleware(request: Any) -> HttpResponse:
        membership = _current_membership(request)
        section = request.path_info.removeprefix("/").partition("/")[0]
        channel = {"admin": Channel.ADMIN, "api": Channel.API}.get(section, Channel.PAGE)
        request.lacks_totp = membership is not None and membership.lacks_totp
        request.actor = Actor.of(membership, channel, request.id) if membership and not request.lacks_totp else None
        if request.lacks_totp and section not in _OPEN_WITHOUT_TOTP:
            return redirect("mfa_activate_totp")
        return get_response(request)

    return middleware

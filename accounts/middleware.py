"""Gives each request its `actor`, or None."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from accounts.access import Actor
from accounts.models import Channel, Membership

ORGANISATION_KEY = "organisation"


def current_membership(request: HttpRequest) -> Membership | None:
    """The membership that the user chose to work in, or else their first."""
    if not request.user.is_authenticated:
        return None
    memberships = request.user.memberships.select_related("organisation", "user")
    return memberships.filter(organisation=request.session.get(ORGANISATION_KEY, 0)).first() or memberships.first()


def attach_actor(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[Any], HttpResponse]:
    def middleware(request: Any) -> HttpResponse:
        membership = current_membership(request)
        section = request.path_info.split("/")[1]
        channel = {"admin": Channel.ADMIN, "api": Channel.API}.get(section, Channel.PAGE)
        request.actor = Actor.of(membership, channel, request.id) if membership else None
        return get_response(request)

    return middleware

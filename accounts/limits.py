"""Rate limits, counted by the minute: for each user, and for each network address of those who are signed out."""

import time
from functools import wraps
from typing import Any

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.throttling import BaseThrottle

from accounts.access import View
from web.error_pages import error_page

_WINDOW = 60


def _within_limit(request: Any) -> bool:
    if request.user.is_authenticated:
        caller, limit = f"user:{request.user.pk}", settings.USER_REQUESTS_PER_MINUTE
    else:
        caller, limit = f"address:{get_adapter().get_client_ip(request)}", settings.PUBLIC_REQUESTS_PER_MINUTE
    key = f"requests:{caller}:{int(time.time()) // _WINDOW}"
    cache.add(key, 0, 2 * _WINDOW)
    try:
        return cache.incr(key) <= limit
    except ValueError:  # The cache was emptied between the two calls.
        return True


def _seconds_left() -> int:
    return _WINDOW - int(time.time()) % _WINDOW


class Throttle(BaseThrottle):
    """DRF's own throttles read a list and write it back, which undercounts when several processes serve."""

    def allow_request(self, request: Any, view: Any) -> bool:
        return _within_limit(request)

    def wait(self) -> int:
        return _seconds_left()


def rate_limited(view: View) -> View:
    """For a page that anyone may open. Every endpoint of the API has the limit already."""

    @wraps(view)
    def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return view(request, *args, **kwargs) if _within_limit(request) else too_many_requests(request)

    return limited


def too_many_requests(request: HttpRequest) -> HttpResponse:
    response = error_page(request, 429, _("Too many requests"), _("Please wait a minute, and then try again."))
    response["Retry-After"] = _seconds_left()
    return response

"""Who may use the public pages, and how much."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import View
from accounts.limits import rate_limited
from web.error_pages import error_page

LONGEST_QUERY = 2000


def may_calculate(request: Any) -> bool:
    return settings.PUBLIC_CALCULATOR or request.user.is_authenticated


def public(view: View) -> View:
    """A page that needs no sign-in unless the calculator is closed."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if len(request.META.get("QUERY_STRING", "")) > LONGEST_QUERY:
            explanation = _("The inputs in an address may take up to %(limit)s characters.") % {"limit": LONGEST_QUERY}
            return error_page(request, 414, _("This address is too long"), explanation)
        if not may_calculate(request):
            return redirect_to_login(request.get_full_path())
        return view(request, *args, **kwargs)

    return rate_limited(require_safe(guarded))

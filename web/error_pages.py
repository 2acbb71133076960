"""The pages that stand in for one that can't be shown."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


def error_page(request: HttpRequest, status: int, title: str, explanation: str) -> HttpResponse:
    return render(request, "web/error.html", {"title": title, "explanation": explanation}, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page_without_database(
        400, _("The request can't be read"), _("It may be too large, or sent to an address that isn't this server's.")
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, _("You may not do this"), str(exception) or _("Your role doesn't allow it."))


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    explanation = _("You have signed in again or changed organisation since it was opened. Go back and reload it.")
    return error_page(request, 403, _("This form has expired"), explanation)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    explanation = _("It may have been deleted, or belong to another organisation than the one you are working in.")
    return error_page(request, 404, _("There is no such page"), explanation)


def server_error(request: HttpRequest) -> HttpResponse:
    return _page_without_database(
        500, _("Something went wrong"), _("The fault is in the server's log. Please try again in a moment.")
    )


def _page_without_database(status: int, title: str, explanation: str) -> HttpResponse:
    """For faults in which the session and the database can't be relied on."""
    context = {"title": title, "explanation": explanation}
    return HttpResponse(render_to_string("web/error.html", context), status=status)

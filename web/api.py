"""The API's paging, its reading of JSON, and its one shape of error."""

import re
import sys
from collections.abc import Callable, Iterator
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, RequestDataTooBig, ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.urls import resolve
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, filters, negotiation, pagination, parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from web.errors import ConflictError, StaleError

_DEEPEST_JSON = 30
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class OrderingFilter(filters.OrderingFilter):
    def get_ordering(self, request: Request, queryset: Any, view: Any) -> Any:
        """Rows that tie need an order too, or paging repeats some and skips others."""
        ordering = super().get_ordering(request, queryset, view)
        return ordering and [*ordering, "pk"]


class AnyAcceptHeader(negotiation.DefaultContentNegotiation):
    """A client that asks a download for `Accept: text/csv` gets its file, and any refusal as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except (exceptions.NotAcceptable, Http404):
            return renderers[0], renderers[0].media_type


class TooLargeError(exceptions.APIException):
    status_code = status.HTTP_413_REQUEST_ENTITY_TOO_LARGE
    default_code = "too_large"


class JSONParser(parsers.JSONParser):
    """Refuses what JSON allows but a database or a calculation can't take."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            document = super().parse(stream, media_type)
            _check_storable(document, depth=0)
        except RecursionError:
            raise exceptions.ParseError(_("The JSON is nested too deeply.")) from None
        return document


def _check_storable(value: Any, *, depth: int) -> None:
    if depth > _DEEPEST_JSON:
        raise RecursionError
    if isinstance(value, dict | list):
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_storable(inner, depth=depth + 1)
    elif isinstance(value, str) and _UNSTORABLE.search(value):
        raise exceptions.ParseError(_("The JSON holds a NUL character or half of a surrogate pair."))
    elif isinstance(value, int | float) and abs(value) > sys.float_info.max:
        raise exceptions.ParseError(_("The JSON holds a number that is too large."))


def handle_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer every refusal as `{"errors": [{"code", "message", "field"}]}`."""
    # Importing DRF's views loads the classes that the settings name in this module.
    from rest_framework.views import exception_handler

    refusal = _as_api_error(error)
    response = exception_handler(refusal, context)
    if response is not None and isinstance(refusal, exceptions.APIException):
        response.data = {"errors": list(_flatten(refusal.detail, ()))}
    return response


@csrf_exempt
def unknown_address(request: HttpRequest) -> HttpResponse:
    """Only a GET is sent on to add its slash. Clients follow with a GET, and would take its answer for their POST's."""
    slashed = f"{request.path_info}/"
    if request.method == "GET" and resolve(slashed).func is not unknown_address:
        return HttpResponseRedirect(request.get_full_path(force_append_slash=True))
    message = _("There is no such address. Addresses end with a slash, and /api/v1/docs/ lists them.")
    return _error_response(status.HTTP_404_NOT_FOUND, "not_found", message)


def errors_as_json(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware for the faults that Django answers itself, with a page."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html")
        if not (request.path_info.startswith("/api/") and response.status_code >= 400 and is_page):
            return response
        if response.status_code >= 500:
            return _error_response(response.status_code, "server_error", _("The fault is in the server's log."))
        return _error_response(response.status_code, "bad_request", _("The request can't be read"))

    return middleware


def _error_response(status_code: int, code: str, message: str) -> JsonResponse:
    return JsonResponse({"errors": [{"code": code, "message": message, "field": None}]}, status=status_code)


def _as_api_error(error: Exception) -> Exception:
    if isinstance(error, ValidationError):
        return exceptions.ValidationError(serializers.as_serializer_error(error))
    if isinstance(error, RequestDataTooBig):
        megabytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
        return TooLargeError(_("A JSON body may hold at most %(size)s MB.") % {"size": megabytes})
    if isinstance(error, Http404):
        return exceptions.NotFound()
    if isinstance(error, PermissionDenied):
        return exceptions.PermissionDenied(*error.args)
    if isinstance(error, ConflictError):
        stale = isinstance(error, StaleError)
        conflict = exceptions.APIException(str(error), "stale" if stale else "conflict")
        conflict.status_code = status.HTTP_412_PRECONDITION_FAILED if stale else status.HTTP_409_CONFLICT
        return conflict
    return error


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            whole = key in (NON_FIELD_ERRORS, api_settings.NON_FIELD_ERRORS_KEY)
            yield from _flatten(inner, path if whole else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield {"code": detail.code or "invalid", "message": str(detail), "field": ".".join(path) or None}

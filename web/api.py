"""The API's paging and its one shape of error."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import Http404
from rest_framework import exceptions, pagination, serializers, status, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from web.errors import ConflictError, StaleError


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def handle_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer every refusal as `{"errors": [{"code", "message", "field"}]}`."""
    refusal = _as_api_error(error)
    response = views.exception_handler(refusal, context)
    if response is not None and isinstance(refusal, exceptions.APIException):
        response.data = {"errors": list(_flatten(refusal.detail, ()))}
    return response


def _as_api_error(error: Exception) -> Exception:
    if isinstance(error, ValidationError):
        return exceptions.ValidationError(serializers.as_serializer_error(error))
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
        yield {"code": detail.code, "message": str(detail), "field": ".".join(path) or None}

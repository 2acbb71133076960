"""Logs that carry request and run ids, and no personal data."""

import logging
import time
import traceback
import uuid
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from jobs.context import current_labels, labelled

logger = logging.getLogger("purna.requests")
View = Callable[[HttpRequest], HttpResponse]


def request_log_middleware(get_response: View) -> View:
    """Give each request an id, as `request.id` and in `X-Request-ID`, and log one line for it."""

    def middleware(request: Any) -> HttpResponse:
        request.id = uuid.uuid4().hex
        started = time.monotonic()
        with labelled(request=request.id):
            response = get_response(request)
            milliseconds = 1000 * (time.monotonic() - started)
            logger.info("%s %s %d %.0f ms", request.method, _route(request), response.status_code, milliseconds)
        response["X-Request-ID"] = request.id
        return response

    return middleware


def _route(request: HttpRequest) -> str:
    """The view's name and its primary keys. A path can hold a secret link or a member's number."""
    match = request.resolver_match
    if match is None:
        return "-"
    ids = [f"{name}={value}" for name, value in match.kwargs.items() if name.endswith("pk") and str(value).isdecimal()]
    return " ".join([match.view_name, *ids])


class ContextFilter(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest) and isinstance(record.args, tuple):
            # Django's own lines about a request name its whole path.
            record.args = tuple(_route(request) if value == request.path else value for value in record.args)
        record.context = "".join(f"{name}={value} " for name, value in current_labels().items())
        return True


class DiscreetFormatter(logging.Formatter):
    """Shows where an exception was raised but not its message, which may quote a name, a salary or a birth date."""

    def format(self, record: logging.LogRecord) -> str:
        record.exc_text = None  # Another formatter may have left its full text here.
        return super().format(record)

    def formatException(self, exc_info: Any) -> str:  # noqa: N802 (logging's name)
        error, seen, lines = exc_info[1], set(), list[str]()
        while error is not None and id(error) not in seen:
            seen.add(id(error))
            lines[:0] = ["Traceback:\n", *traceback.format_tb(error.__traceback__), f"{type(error).__qualname__}\n"]
            error = error.__cause__ or error.__context__
        return "".join(lines).rstrip()

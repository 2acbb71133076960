"""`Idempotency-Key`: a request that is sent again gets its first answer, and starts nothing."""

import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, status
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import IdempotentRequest

_HEADER = "Idempotency-Key"
_LONGEST_KEY = 255
_KEPT_FOR = timedelta(hours=24)
_PARAMETER = OpenApiParameter(
    _HEADER,
    {"type": "string", "maxLength": _LONGEST_KEY},
    OpenApiParameter.HEADER,
    description="Any unique text. For 24 hours, the same request with the same key gets the first answer again.",
)
Handler = Callable[..., Response]


class KeyReusedError(exceptions.APIException):
    status_code = status.HTTP_422_UNPROCESSABLE_ENTITY
    default_code = "idempotency_key_reused"


def idempotent(handler: Handler) -> Handler:
    """For a view's method that starts work. Put it nearest the `def`.

    The key and the work are stored in one transaction, so a twin request waits for the first and a refusal uses no key.
    """

    @wraps(handler)
    def answer_once(view: Any, request: Any, *args: Any, **kwargs: Any) -> Response:
        key = request.headers.get(_HEADER, "")
        if not key:
            return handler(view, request, *args, **kwargs)
        if len(key) > _LONGEST_KEY or not key.isprintable():
            raise exceptions.ValidationError({_HEADER: _("Use at most 255 printable characters.")})
        fingerprint = _fingerprint(request)
        IdempotentRequest.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
        with transaction.atomic():
            stored, first = IdempotentRequest.objects.get_or_create(
                organisation=request.actor.organisation,
                user=request.actor.user,
                key=key,
                defaults={"fingerprint": fingerprint},
            )
            if not first:
                return _replay(stored, fingerprint)
            response = handler(view, request, *args, **kwargs)
            _remember(stored, response)
            return response

    return extend_schema(parameters=[_PARAMETER])(answer_once)


def _fingerprint(request: Request) -> str:
    """Of what was sent, not of its bytes: a client draws a new multipart boundary for each attempt."""
    content = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    sent = json.dumps([request.method, request.get_full_path(), content], sort_keys=True, default=_file_digest)
    return hashlib.sha256(sent.encode()).hexdigest()


def _file_digest(upload: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    upload.seek(0)
    return digest.hexdigest()


def _remember(stored: IdempotentRequest, response: Response) -> None:
    if not status.is_success(response.status_code):
        stored.delete()
        return
    headers = {"Location": response["Location"]} if "Location" in response else {}
    stored.answer = {"data": response.data, "status": response.status_code, "headers": headers}
    stored.save()


def _replay(stored: IdempotentRequest, fingerprint: str) -> Response:
    if stored.fingerprint != fingerprint:
        raise KeyReusedError(_("This Idempotency-Key was already used for a different request."))
    response = Response(**stored.answer)
    response["Idempotent-Replayed"] = "true"
    return response

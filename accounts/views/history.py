"""The history tab of an object."""

from typing import Any

from django.db.models import Model
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import StaffRequest
from accounts.models import AuditEvent
from web.listing import listing


def history_page(request: StaffRequest, subject: Model, *, frame: str, **context: Any) -> HttpResponse:
    """The subject's events inside `frame`, the template that gives its pages their heading and tabs."""
    events = AuditEvent.objects.of(request.actor).about(subject)
    return render(request, "accounts/history.html", {"frame": frame, "page": listing(request, events), **context})

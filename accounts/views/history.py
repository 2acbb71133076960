"""The audit trail, and each object's history tab."""

from typing import Any

from django.core.paginator import Page
from django.db.models import Model, QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import StaffRequest, requires
from accounts.audit.erasure import count_events_naming
from accounts.audit.export import export
from accounts.audit.filters import EventFilter
from accounts.audit.wording import Worded
from accounts.editing import confirm_page
from accounts.models import AuditEvent, Role, User
from web.listing import listing


def history_page(request: StaffRequest, subject: Model, *, frame: str, **context: Any) -> HttpResponse:
    """The subject's events inside `frame`, the template that gives its pages their heading and tabs."""
    page = _worded_page(request, AuditEvent.objects.of(request.actor).about(subject))
    personal = next((row.event for row in page if row.event.is_personal), None)
    query = f"subject_type={subject._meta.label_lower}&subject_id={subject.pk}"
    context |= {"frame": frame, "page": page, "personal_event": personal, "query": query}
    return render(request, "accounts/history.html", context)


def _worded_page(request: StaffRequest, events: QuerySet[AuditEvent]) -> Page[Any]:
    page = listing(request, events)
    page.object_list = [Worded(event) for event in page.object_list]
    return page


def _filters(request: StaffRequest) -> EventFilter:
    return EventFilter(request.GET, AuditEvent.objects.of(request.actor))


@requires(Role.VIEWER)
def trail(request: StaffRequest) -> HttpResponse:
    filters = _filters(request)
    # A filter that can't be read must not pass for one that matches everything.
    events = filters.qs if filters.is_valid() else AuditEvent.objects.none()
    context = {"form": filters.form_for_page(), "page": _worded_page(request, events), "with_subject": True}
    return render(request, "accounts/trail.html", context)


@requires(Role.VIEWER)
def export_trail(request: StaffRequest, ending: str) -> HttpResponseBase:
    filters = _filters(request)
    return export(actor=request.actor, events=filters.qs, ending=ending) if filters.is_valid() else trail(request)


@requires(Role.VIEWER)
def check(request: StaffRequest) -> HttpResponse:
    return render(request, "accounts/trail_check.html", {"report": audit.verify_chains(request.actor.organisation)[0]})


def _event(request: StaffRequest, pk: int) -> AuditEvent:
    return get_object_or_404(AuditEvent.objects.of(request.actor), pk=pk)


@requires(Role.VIEWER)
def event(request: StaffRequest, pk: int) -> HttpResponse:
    found = _event(request, pk)
    return render(request, "accounts/event.html", {"event": found, "row": Worded(found)})


@requires(Role.OWNER)
def erase_subject(request: StaffRequest, pk: int) -> HttpResponse:
    found = _event(request, pk)
    if not found.is_personal or found.subject_id is None:
        raise Http404
    return _erasure_page(request, found, Worded(found).subject, found.subject_type, found.subject_id)


@requires(Role.OWNER)
def erase_user(request: StaffRequest, pk: int) -> HttpResponse:
    found = _event(request, pk)
    if not found.who or found.user_id is None:
        raise Http404
    return _erasure_page(request, found, Worded(found).who, User._meta.label_lower, found.user_id)


def _erasure_page(
    request: StaffRequest, back: AuditEvent, name: str, subject_type: str, subject_id: int
) -> HttpResponse:
    question = _(
        "Events that lose this person's details for good: %(count)s. The events themselves stay, the chain still"
        " verifies, and the erasure is recorded. Accounts, censuses and past runs are not changed."
    )
    return confirm_page(
        request,
        lambda: audit.erase_person(actor=request.actor, subject_type=subject_type, subject_id=subject_id),
        title=_("Erase %(name)s from the audit trail?") % {"name": name},
        question=question % {"count": count_events_naming(request.actor, subject_type, subject_id)},
        submit=_("Erase"),
        done=_("Erased."),
        back=back.get_absolute_url(),
        dangerous=True,
    )

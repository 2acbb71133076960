"""Admin classes that keep to the actor's organisation and write through services."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.core.exceptions import BadRequest, ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from accounts.editing import OwnedForm, RevisionForm
from web.errors import ConflictError


class RoleMixin:
    """Any member reads, and an analyst writes. For model admins and inlines alike."""

    def has_module_permission(self, request: Any) -> bool:
        return request.actor is not None

    def has_view_permission(self, request: Any, obj: Any = None) -> bool:
        return request.actor is not None

    def has_add_permission(self, request: Any, obj: Any = None) -> bool:
        return self.may_write(request, None)

    def has_change_permission(self, request: Any, obj: Any = None) -> bool:
        return self.may_write(request, obj)

    def has_delete_permission(self, request: Any, obj: Any = None) -> bool:
        return self.may_write(request, obj)

    def may_write(self, request: Any, obj: Any) -> bool:
        return request.actor is not None and request.actor.can_edit


class ScopedAdmin(RoleMixin, admin.ModelAdmin):
    """Shows only the actor's rows, read-only.

    A filter on a relation must be a `RelatedOnlyFieldListFilter`: the plain one lists every organisation's names.
    """

    actions = None
    show_full_result_count = False

    def get_queryset(self, request: Any) -> Any:
        rows: Any = super().get_queryset(request)
        return rows.of(request.actor)

    def get_object(self, request: Any, object_id: str, from_field: str | None = None) -> Any:
        if (found := super().get_object(request, object_id, from_field)) is None:
            raise Http404
        return found

    def may_write(self, request: Any, obj: Any) -> bool:
        return False

    def changelist_view(self, request: Any, extra_context: Any = None) -> HttpResponse:
        if "%00" in request.GET.urlencode():  # The admin hands its filters to PostgreSQL, which refuses a NUL.
            raise BadRequest
        return super().changelist_view(request, extra_context)

    def get_view_on_site_url(self, obj: Any = None) -> str | None:
        return obj.get_absolute_url() if hasattr(obj, "get_absolute_url") else None

    def history_view(self, request: Any, object_id: str, extra_context: Any = None) -> HttpResponse:
        query = {"subject_type": self.opts.label_lower, "subject_id": self.get_object(request, object_id).pk}
        return redirect(reverse("admin:accounts_auditevent_changelist", query=query))

    def _leave_to_audit_trail(self, *args: Any, **kwargs: Any) -> Any:
        """The admin's own log would be a second history, from which nobody can be erased."""

    log_addition = log_change = log_deletions = _leave_to_audit_trail


class OwnedAdmin(ScopedAdmin):
    """Also writes, through an app's services, which take `actor` and `instance`."""

    form: type[RevisionForm] = OwnedForm
    save_service: ClassVar[Callable[..., Any]]
    delete_service: ClassVar[Callable[..., None]]

    def may_write(self, request: Any, obj: Any) -> bool:
        shared = obj is not None and getattr(obj, "organisation_id", True) is None
        return RoleMixin.may_write(self, request, obj) and not shared

    def get_form(self, request: Any, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)

        class ActorsForm(form):
            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, actor=request.actor, **kwargs)

        return ActorsForm

    def get_fields(self, request: Any, obj: Any = None) -> Any:
        return [name for name in super().get_fields(request, obj) if name != "seen_revision"]

    def get_fieldsets(self, request: Any, obj: Any = None) -> Any:
        hidden = (None, {"fields": ["seen_revision"], "classes": ["hidden"]})
        return [*super().get_fieldsets(request, obj), *([hidden] if self.may_write(request, obj) else [])]

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        type(self).save_service(actor=request.actor, instance=obj)

    def delete_model(self, request: Any, obj: Any) -> None:
        type(self).delete_service(actor=request.actor, instance=obj)

    def changeform_view(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        return _showing_refusal(super().changeform_view, request, *args, **kwargs)

    def delete_view(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        return _showing_refusal(super().delete_view, request, *args, **kwargs)


def _showing_refusal(view: Callable[..., HttpResponse], request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
    try:
        return view(request, *args, **kwargs)
    except (ValidationError, ConflictError) as error:
        messages.error(request, " ".join(error.messages) if isinstance(error, ValidationError) else str(error))
        return redirect(request.get_full_path())

"""The form and the two pages from which every app's editing is built."""

from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import Actor, StaffRequest
from accounts.models import Owned
from web.errors import ConflictError


class RevisionForm(forms.ModelForm):
    """Remembers the revision that the editor saw."""

    seen_revision = forms.IntegerField(label="", widget=forms.HiddenInput, required=False, min_value=1)

    def __init__(self, *args: Any, actor: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.actor = actor
        self.initial["seen_revision"] = self.instance.revision

    def clean_seen_revision(self) -> int:
        self.instance.revision = self.cleaned_data["seen_revision"] or self.instance.revision
        return self.instance.revision


class OwnedForm(RevisionForm):
    """Also offers only the actor's rows as choices."""

    def __init__(self, *args: Any, actor: Actor, **kwargs: Any) -> None:
        super().__init__(*args, actor=actor, **kwargs)
        if self.instance._state.adding:
            self.instance.organisation = actor.organisation
        limit_choices(self, actor)


class ScopedForm(forms.Form):
    """A form of no model that offers only the actor's rows as choices."""

    def __init__(self, *args: Any, actor: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit_choices(self, actor)


def limit_choices(form: forms.BaseForm, actor: Actor) -> None:
    for field in form.fields.values():
        if isinstance(field, forms.ModelChoiceField) and (rows_of := getattr(field.queryset, "of", None)):
            field.queryset = rows_of(actor)


def posted(request: StaffRequest) -> dict[str, Any]:
    """Keyword arguments that bind a form on POST, and leave it unbound otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def show_refusal(form: forms.BaseForm, error: ValidationError | ConflictError) -> None:
    """Put a service's refusal on the form, beside its field where the form has that field."""
    if isinstance(error, ConflictError):
        form.add_error(None, str(error))
        return
    for name, errors in error.update_error_dict({}).items():
        form.add_error(name if name in form.fields else None, ValidationError(errors))


def form_page(
    request: StaffRequest,
    form: forms.BaseForm,
    save: Callable[[], Any],
    *,
    template: str = "web/form.html",
    done: str | None = None,
    **context: Any,
) -> HttpResponse:
    """Show a form. Once it is valid, call `save` and go to the object or address that it gives, or show its response.

    The template takes `title`, `lead`, `submit` and `back`. `done` replaces the message "Saved."; "" shows none.
    """
    if form.is_valid():
        try:
            destination = save()
        except (ValidationError, ConflictError) as error:
            show_refusal(form, error)
        else:
            if isinstance(destination, HttpResponseBase):
                return cast(HttpResponse, destination)
            messages.success(request, _("Saved.") if done is None else done)
            return redirect(destination)
    return render(request, template, {"form": form, **context})


def confirm_page(request: StaffRequest, act: Callable[[], Any], *, question: str, **context: Any) -> HttpResponse:
    """Ask before an act that can't be undone."""
    form = forms.Form(**posted(request))
    return form_page(request, form, act, template="web/confirm.html", question=question, **context)


def removal_page(request: StaffRequest, remove: Callable[[], None], *, then: str, **context: Any) -> HttpResponse:
    """Ask, remove something, and go to `then`, which is also where "Cancel" leads unless `back` is given."""

    def remove_and_leave() -> str:
        remove()
        return then

    return confirm_page(request, remove_and_leave, **{"back": then, "dangerous": True, **context})


def delete_page(request: StaffRequest, instance: Owned, delete: Callable[[], None], *, then: str) -> HttpResponse:
    return removal_page(
        request,
        delete,
        then=then,
        title=_("Delete “%(name)s”?") % {"name": instance},
        question=_("This can't be undone. Past runs keep their own copy of what they used."),
        submit=_("Delete"),
        done=_("Deleted."),
        back=getattr(instance, "get_absolute_url", lambda: then)(),
    )

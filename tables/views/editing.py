"""Making, changing and deleting tables."""

from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import StaffRequest, requires
from accounts.editing import delete_page, form_page, posted
from accounts.models import Role
from tables import services
from tables.forms import CombineForm, TableForm
from tables.models import RateTable
from tables.views.viewing import visible


@requires(Role.ANALYST)
def create(request: StaffRequest) -> HttpResponse:
    return _form(request, RateTable(), title=_("New table"), back=reverse("tables:list"))


@requires(Role.ANALYST)
def copy(request: StaffRequest, pk: int) -> HttpResponse:
    original = visible(request, pk)
    twin = RateTable(**{name: getattr(original, name) for name in services.COPIED_FIELDS})
    twin.name, twin.description = _("Copy of %(name)s") % {"name": str(original)[:130]}, original.notes
    return _form(request, twin, title=_("New table"), back=original.get_absolute_url())


@requires(Role.ANALYST)
def edit(request: StaffRequest, pk: int) -> HttpResponse:
    table = _editable(request, pk)
    lead = _("A run has used this table, so a change to its rates makes a new version.") if table.used else ""
    title = _("Edit “%(name)s”") % {"name": table}
    return _form(request, table, title=title, lead=lead, back=table.get_absolute_url())


@requires(Role.ANALYST)
def delete(request: StaffRequest, pk: int) -> HttpResponse:
    table = _editable(request, pk)
    return delete_page(
        request, table, lambda: services.delete_table(actor=request.actor, instance=table), then=reverse("tables:list")
    )


@requires(Role.ANALYST)
def combine(request: StaffRequest) -> HttpResponse:
    form = CombineForm(actor=request.actor, **posted(request))
    return form_page(
        request,
        form,
        lambda: services.combine_tables(actor=request.actor, **form.cleaned_data),
        title=_("Combine men and women"),
        lead=_("For a table that was published as one file for each sex: upload both, then choose them here."),
        back=reverse("tables:list"),
    )


def _editable(request: StaffRequest, pk: int) -> RateTable:
    return visible(request, pk, shipped_name="", latest=None)


def _form(request: StaffRequest, table: RateTable, **context: str) -> HttpResponse:
    form = TableForm(actor=request.actor, instance=table, **posted(request))

    def save() -> RateTable:
        saved = services.save_table(actor=request.actor, instance=form.instance)
        if form.notes:
            messages.info(request, " ".join(form.notes))
        return saved

    return form_page(request, form, save, **context)

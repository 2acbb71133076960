"""Upload, then a preview with any question, then confirm."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted
from accounts.models import Role
from spreadsheets.problems import FileError
from spreadsheets.rates import QuestionError, find_parts, read_table
from tables import display, reading, services
from tables.forms import NamingForm, ReadingForm, UploadForm
from tables.models import Upload


@requires(Role.ANALYST)
def upload(request: StaffRequest) -> HttpResponse:
    form = UploadForm(**posted(request))

    def stage() -> str:
        staged = services.stage_upload(actor=request.actor, upload=form.cleaned_data["file"])
        return reverse("tables:preview", args=[staged.pk])

    return form_page(
        request,
        form,
        stage,
        title=_("Upload a table"),
        lead=_("Mortality, exit rates, a merit scale or a yield curve, as you have it. You see it before it is saved."),
        submit=_("Preview"),
        done="",
        back=reverse("tables:list"),
    )


@requires(Role.ANALYST)
def preview(request: StaffRequest, pk: int) -> HttpResponse:
    """The choices travel in the address, so that what is saved is what was shown."""
    staged = get_object_or_404(Upload.objects.of(request.actor), pk=pk)
    parts = find_parts(bytes(staged.content))
    choices = ReadingForm(request.GET, parts=parts)
    context: dict[str, Any] = {"title": _("Preview of %(file)s") % {"file": staged.name}, "choices": choices}
    if not choices.is_valid():
        return render(request, "tables/preview.html", context)
    try:
        read = read_table(parts, reading.choices_from(choices.cleaned_data))
        table = reading.as_model(read, staged.name)
    except QuestionError as question:
        choices.add_error(None, reading.refusal(question, "part"))
        return render(request, "tables/preview.html", context | {"asking": True})
    except FileError as error:
        return render(request, "tables/preview.html", context | {"problems": error.problems[:200]})
    form = NamingForm(instance=table, **posted(request))
    return form_page(
        request,
        form,
        lambda: services.import_table(actor=request.actor, instance=form.instance, upload=staged),
        template="tables/preview.html",
        table=table,
        notes=read.notes,
        one_sex=list(read.columns) in (["male"], ["female"]),
        **context,
        **display.rates(table),
    )

"""A signed-in user's history of calculations."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted, removal_page
from accounts.models import Role
from valuation.calculator import services
from valuation.calculator.models import SavedCalculation
from web.listing import listing


class NameForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200, widget=forms.TextInput({"autofocus": True}))


@requires(Role.VIEWER)
def history(request: StaffRequest) -> HttpResponse:
    rows = SavedCalculation.objects.of(request.actor)
    page = listing(request, rows, search=["name"], sort=["name", "created_at", "benefit", "pvfb"])
    return render(request, "calculator/saved.html", {"page": page})


@requires(Role.VIEWER)
def save(request: StaffRequest) -> HttpResponse:
    form = NameForm(**posted(request))

    def keep() -> str:
        instance = SavedCalculation(name=form.cleaned_data["name"], inputs=request.GET.dict())
        services.save_calculation(actor=request.actor, instance=instance)
        return reverse("calculator:saved")

    return form_page(
        request,
        form,
        keep,
        title=_("Save this calculation"),
        lead=_("Only you can open it. Its name also appears in your organisation's audit trail."),
        back=f"{reverse('calculator:result')}?{request.GET.urlencode()}",
    )


@requires(Role.VIEWER)
def delete(request: StaffRequest, pk: int) -> HttpResponse:
    saved = get_object_or_404(SavedCalculation.objects.of(request.actor), pk=pk)
    return removal_page(
        request,
        lambda: services.delete_calculation(actor=request.actor, instance=saved),
        then=reverse("calculator:saved"),
        title=_("Delete “%(name)s”?") % {"name": saved},
        question=_("It leaves your history. Any link to it that you have shared still works."),
        submit=_("Delete"),
        done=_("Deleted."),
    )

"""The organisations that a user belongs to."""

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import services
from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted
from accounts.forms import OrganisationForm
from accounts.middleware import work_in
from accounts.models import Organisation, Role
from web.listing import listing


@requires(Role.VIEWER)
def index(request: StaffRequest) -> HttpResponse:
    memberships = request.user.memberships.select_related("organisation").order_by("organisation__name", "pk")
    page = listing(request, memberships, search=["organisation__name"])
    return render(request, "accounts/organisations.html", {"page": page})


@requires(Role.OWNER)
def create(request: StaffRequest) -> HttpResponse:
    form = OrganisationForm(actor=request.actor, **posted(request))

    def save() -> str:
        work_in(request, services.save_organisation(actor=request.actor, instance=form.instance))
        return "/"

    return form_page(
        request,
        form,
        save,
        template="accounts/form.html",
        title=_("New organisation"),
        lead=_("It has its own people, data and audit trail, and you will be its owner. Make one for each client."),
        done=_("You are now working in the new organisation."),
        back=reverse("accounts:organisations"),
    )


@requires(Role.VIEWER)
def edit(request: StaffRequest, pk: int) -> HttpResponse:
    organisation = get_object_or_404(Organisation.objects.of(request.actor), pk=pk)
    request.actor.within(organisation).require(Role.OWNER)
    form = OrganisationForm(actor=request.actor, instance=organisation, **posted(request))
    return form_page(
        request,
        form,
        lambda: services.save_organisation(actor=request.actor, instance=organisation),
        template="accounts/form.html",
        title=_("Settings of %(organisation)s") % {"organisation": organisation},
        back=reverse("accounts:organisations"),
    )


@login_required
@require_POST
def switch(request: StaffRequest) -> HttpResponse:
    theirs = {str(membership.organisation_id): membership for membership in request.user.memberships.all()}
    chosen = theirs.get(request.POST.get("organisation", ""))
    if chosen is None:
        raise Http404
    work_in(request, chosen.organisation)
    return redirect("/")

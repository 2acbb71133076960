"""API tokens."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts import services
from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted, removal_page
from accounts.forms import TokenForm
from accounts.mail import public_link
from accounts.models import ApiToken, Role
from web.listing import listing


@requires(Role.VIEWER)
def index(request: StaffRequest) -> HttpResponse:
    page = listing(request, ApiToken.objects.of(request.actor), search=["name", "membership__user__email"])
    return render(request, "accounts/tokens.html", {"page": page})


@requires(Role.VIEWER)
@never_cache
def create(request: StaffRequest) -> HttpResponse:
    form = TokenForm(**posted(request))

    def show_secret() -> HttpResponse:
        token, secret = services.create_token(actor=request.actor, **form.cleaned_data)
        context = {"token": token, "secret": secret, "address": public_link(request, reverse("api:root"))}
        return render(request, "accounts/token_created.html", context)

    return form_page(
        request,
        form,
        show_secret,
        template="accounts/form.html",
        title=_("New API token"),
        lead=_("It acts as you, with your role, in this organisation only."),
        submit=_("Make the token"),
        back=reverse("accounts:tokens"),
    )


@requires(Role.VIEWER)
def revoke(request: StaffRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.objects.of(request.actor), pk=pk)
    return removal_page(
        request,
        lambda: services.revoke_token(actor=request.actor, instance=token),
        then=reverse("accounts:tokens"),
        title=_("Revoke “%(name)s”?") % {"name": token},
        question=_("Whatever uses this token stops working at once."),
        submit=_("Revoke"),
        done=_("Revoked."),
    )

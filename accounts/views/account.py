"""A person's own account, and how they come to have one."""

from allauth.account.decorators import reauthentication_required
from allauth.account.utils import perform_login
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts import services
from accounts.access import StaffRequest
from accounts.editing import confirm_page, form_page, posted
from accounts.forms import NewAccountForm, ProfileForm
from accounts.limits import rate_limited
from accounts.middleware import work_in
from accounts.models import Invitation, User
from web.error_pages import error_page


@login_required
def overview(request: StaffRequest) -> HttpResponse:
    return render(request, "accounts/account.html")


@login_required
@reauthentication_required
def edit(request: StaffRequest) -> HttpResponse:
    form = ProfileForm(initial={"name": request.user.name, "email": request.user.email}, **posted(request))
    back = reverse("accounts:account")

    def save() -> str:
        services.save_profile(user=request.user, request_id=request.id, **form.cleaned_data)
        return back

    return form_page(request, form, save, title=_("Your name and email address"), back=back)


@rate_limited
@never_cache
def invitation(request: StaffRequest, secret: str) -> HttpResponse:
    invited = Invitation.objects.opened_by(secret).first()
    if invited is None:
        explanation = _("This invitation has been used or withdrawn, or has expired.")
        return error_page(request, 404, _("Ask for a new invitation"), explanation)

    def accept(user: User) -> str:
        work_in(request, services.accept_invitation(secret=secret, user=user, request_id=request.id).organisation)
        return "/"

    context = {
        "invitation": invited,
        "title": _("Join %(organisation)s") % {"organisation": invited.organisation},
        "lead": _("You are invited as %(email)s, with the role “%(role)s”.")
        % {"email": invited.email, "role": invited.get_role_display()},
    }
    account = User.objects.filter(email=invited.email).first()
    if account is not None and account == request.user:
        question = _("You can switch between your organisations in the menu at the top right.")
        return confirm_page(request, lambda: accept(account), question=question, submit=_("Join"), done="", **context)
    if account is not None or request.user.is_authenticated:
        return render(request, "accounts/invitation_sign_in.html", context)
    form = NewAccountForm(email=invited.email, **posted(request))

    def join_and_sign_in() -> HttpResponse:
        user = form.new_user()
        return perform_login(request, user, redirect_url=accept(user))

    return form_page(request, form, join_and_sign_in, template="accounts/invitation.html", submit=_("Join"), **context)

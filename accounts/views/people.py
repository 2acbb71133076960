"""An organisation's members and invitations."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts import mail, services
from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted, removal_page
from accounts.forms import InvitationForm, RoleForm
from accounts.models import Invitation, Membership, Role
from web.listing import listing


@requires(Role.VIEWER)
def index(request: StaffRequest) -> HttpResponse:
    members = Membership.objects.of(request.actor)
    page = listing(request, members, search=["user__name", "user__email"], sort=["user__name", "user__email"])
    return render(request, "accounts/people.html", {"page": page, "invitations": Invitation.objects.of(request.actor)})


@requires(Role.OWNER)
@never_cache
def invite(request: StaffRequest) -> HttpResponse:
    form = InvitationForm(initial={"role": Role.VIEWER}, **posted(request))

    def show_link() -> HttpResponse:
        invitation, secret = services.invite(actor=request.actor, **form.cleaned_data)
        link = mail.invitation_link(request, secret)
        context = {"invitation": invitation, "link": link, "mailed": mail.send_invitation(invitation, link)}
        return render(request, "accounts/invited.html", context)

    return form_page(
        request,
        form,
        show_link,
        title=_("Invite someone"),
        lead=_("You get a link to pass on. It works once, for seven days."),
        submit=_("Make the link"),
        back=reverse("accounts:people"),
    )


@requires(Role.OWNER)
def change_role(request: StaffRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Membership.objects.of(request.actor), pk=pk)
    form = RoleForm(actor=request.actor, instance=member, **posted(request))
    back = reverse("accounts:people")

    def save() -> str:
        services.change_role(actor=request.actor, instance=member)
        return back

    return form_page(request, form, save, title=_("The role of %(name)s") % {"name": member}, back=back)


@requires(Role.OWNER)
def remove(request: StaffRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Membership.objects.of(request.actor), pk=pk)
    return removal_page(
        request,
        lambda: services.remove_member(actor=request.actor, instance=member),
        then="/" if member.user == request.user else reverse("accounts:people"),
        title=_("Remove %(name)s?") % {"name": member},
        question=_(
            "They lose access at once, and their API tokens are revoked. What they did stays in the audit trail."
        ),
        submit=_("Remove"),
        done=_("Removed."),
    )


@requires(Role.OWNER)
def withdraw(request: StaffRequest, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation.objects.of(request.actor), pk=pk)
    return removal_page(
        request,
        lambda: services.withdraw_invitation(actor=request.actor, instance=invitation),
        then=reverse("accounts:people"),
        title=_("Withdraw the invitation to %(email)s?") % {"email": invitation},
        question=_("Its link stops working at once."),
        submit=_("Withdraw"),
        done=_("Withdrawn."),
    )

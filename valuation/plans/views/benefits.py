"""Adding, changing and removing one of a plan's benefits, which are numbered from 1. Each is a revision of the plan."""

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from accounts.access import StaffRequest, requires
from accounts.editing import form_page, posted
from accounts.models import Role
from valuation.plans import services
from valuation.plans.forms import BenefitForm
from valuation.plans.models import Benefit, Plan
from valuation.plans.views.plans import own_plan
from web.fields import show_currency


@requires(Role.ANALYST)
def create(request: StaffRequest, pk: int) -> HttpResponse:
    plan = own_plan(request, pk)
    plan.benefit_list.append(Benefit())
    return _benefit_page(request, plan, len(plan.benefit_list) - 1, _("New benefit"))


@requires(Role.ANALYST)
def edit(request: StaffRequest, pk: int, number: int) -> HttpResponse:
    plan = own_plan(request, pk)
    return _benefit_page(request, plan, number - 1, _("Edit “%(name)s”") % {"name": _numbered(plan, number)})


@requires(Role.ANALYST)
def delete(request: StaffRequest, pk: int, number: int) -> HttpResponse:
    plan = own_plan(request, pk)
    benefit = _numbered(plan, number)
    form = forms.Form(**posted(request))
    _remember_revision(form, plan)
    plan.benefit_list.remove(benefit)
    return form_page(
        request,
        form,
        lambda: _save(request, plan, form),
        template="web/confirm.html",
        title=_("Remove “%(name)s”?") % {"name": benefit},
        question=_("The plan will no longer pay this benefit. Past runs stay as they are."),
        submit=pgettext("benefit", "Remove"),
        back=plan.get_absolute_url(),
        dangerous=True,
    )


def _benefit_page(request: StaffRequest, plan: Plan, place: int, title: str) -> HttpResponse:
    form = BenefitForm(instance=plan.benefit_list[place], **posted(request))
    _remember_revision(form, plan)
    show_currency(form, plan.currency)

    def save() -> Plan:
        try:
            return _save(request, plan, form)
        except ValidationError as error:
            errors = error.update_error_dict({}).items()
            own = f"benefits.{place}."
            raise ValidationError({form.field_for(key.removeprefix(own)): found for key, found in errors}) from error

    back = plan.get_absolute_url()
    return form_page(request, form, save, template="plans/form.html", title=title, lead=plan.name, back=back)


def _numbered(plan: Plan, number: int) -> Benefit:
    if not 1 <= number <= len(plan.benefit_list):
        raise Http404
    return plan.benefit_list[number - 1]


def _remember_revision(form: forms.BaseForm, plan: Plan) -> None:
    """A number means another benefit once someone else has removed one."""
    form.fields["seen_revision"] = forms.IntegerField(widget=forms.HiddenInput, initial=plan.revision, required=False)


def _save(request: StaffRequest, plan: Plan, form: forms.BaseForm) -> Plan:
    plan.revision = form.cleaned_data["seen_revision"] or plan.revision
    return services.save_plan(actor=request.actor, instance=plan)

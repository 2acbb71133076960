"""Stopping, approving, checking, comparing and deleting a run."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import StaffRequest
from accounts.editing import confirm_page, form_page, posted, removal_page
from accounts.models import Role
from jobs.progress import progress_of
from jobs.views import progress_response
from valuation.runs import comparison, services
from valuation.runs.forms import OtherRunForm
from valuation.runs.models import Run, Status
from valuation.runs.views.base import run_page
from web import formats


@run_page(Role.ANALYST)
@require_POST
def cancel(request: StaffRequest, run: Run) -> HttpResponse:
    return redirect(services.cancel_run(actor=request.actor, run=run))


@run_page(Role.ANALYST)
@require_POST
def retry(request: StaffRequest, run: Run) -> HttpResponse:
    return redirect(services.retry_run(actor=request.actor, run=run))


@run_page(Role.ACTUARY, finished=True)
def approve(request: StaffRequest, run: Run) -> HttpResponse:
    assert run.total is not None  # The page is only for finished runs.
    return confirm_page(
        request,
        lambda: services.approve_run(actor=request.actor, run=run),
        title=_("Approve “%(run)s”?") % {"run": run},
        lead=_("Its actuarial liability is %(liability)s. You approve it as %(name)s.")
        % {"liability": formats.money(run.total.liability, run.currency), "name": request.user},
        question=_("Your name goes on this run and its reports. It can then be superseded, but never deleted."),
        submit=_("Approve"),
        done=_("The run is approved."),
        back=run.get_absolute_url(),
    )


@run_page(Role.ACTUARY, finished=True)
def supersede(request: StaffRequest, run: Run) -> HttpResponse:
    others = Run.objects.of(request.actor).filter(status=Status.APPROVED).exclude(pk=run.pk)
    form = OtherRunForm(**posted(request), runs=others)
    return form_page(
        request,
        form,
        lambda: services.supersede_run(actor=request.actor, run=run, by=form.cleaned_data["other"]),
        title=_("Supersede “%(run)s”") % {"run": run},
        lead=_("Choose the run that replaces this one, which must be approved first. This one stays, unchanged."),
        submit=_("Supersede"),
        done=_("The run is superseded."),
        back=run.get_absolute_url(),
    )


@run_page(Role.ANALYST)
def delete(request: StaffRequest, run: Run) -> HttpResponse:
    return removal_page(
        request,
        lambda: services.delete_run(actor=request.actor, instance=run),
        then=reverse("runs:list"),
        title=_("Delete “%(run)s”?") % {"run": run},
        question=_("Its results and its copy of the inputs are deleted for good. The audit trail keeps a record."),
        submit=_("Delete"),
        done=_("The run is deleted."),
        back=run.get_absolute_url(),
    )


@run_page()
def verify(request: StaffRequest, run: Run) -> HttpResponse:
    if request.method == "POST":
        services.start_verification(actor=request.actor, run=run)
        return redirect("runs:verify", run.pk)
    services.require_results(run)
    latest = run.verifications.first()
    context = {"run": run, "verification": latest, "progress": latest and progress_of(latest)}
    return render(request, "runs/verify.html", context)


@run_page()
def verify_progress(request: StaffRequest, run: Run) -> HttpResponse:
    return progress_response(request, run.verifications.first() or run)


@run_page(finished=True)
def compare(request: StaffRequest, run: Run) -> HttpResponse:
    others = Run.objects.of(request.actor).with_results().exclude(pk=run.pk).defer("valuation_file")
    likeliest = run.previous or others.filter(plan=run.plan).first()
    form = OtherRunForm({"other": request.GET.get("other", likeliest and likeliest.pk)}, runs=others)
    context = {"run": run, "form": form, "has_others": others.exists()}
    if form.is_valid():
        old, new = sorted([run, form.cleaned_data["other"]], key=lambda each: (each.valuation_date, each.pk))
        same_census = comparison.same_census(old, new)
        # Matching large censuses takes seconds, so it waits until it is asked for.
        matched = not same_census and ("members" in request.GET or old.parts.count() == new.parts.count() == 1)
        context |= {
            "old": old,
            "new": new,
            "differences": comparison.input_differences(old, new),
            "moves": comparison.moves(old, new),
            "same_census": same_census,
            "census": comparison.census_changes(old, new) if matched else None,
        }
    return render(request, "runs/compare.html", context)

"""Finding the run that a page is about."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from accounts.access import StaffRequest, View, requires
from accounts.models import Role
from valuation.runs.models import Run
from valuation.runs.services import require_results
from web.errors import ConflictError


def run_page(role: Role = Role.VIEWER, *, finished: bool = False) -> Callable[[View], View]:
    """For a view `(request, run, ...)` at an address with `pk`.

    Where the run's state forbids the page, the visitor is sent to the run's summary and told why.
    """

    def decorate(view: View) -> View:
        @requires(role)
        @wraps(view)
        def with_run(request: StaffRequest, pk: int, **kwargs: Any) -> HttpResponseBase:
            run = get_object_or_404(Run.objects.of(request.actor), pk=pk)
            try:
                if finished:
                    require_results(run)
                return view(request, run, **kwargs)
            except ConflictError as error:
                messages.error(request, str(error))
                return redirect(run)

        return with_run

    return decorate

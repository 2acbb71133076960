from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from jobs.progress import progress_of


def progress_response(request: HttpRequest, subject: models.Model) -> HttpResponse:
    """The answer to a poll from templates/jobs/progress.html. The caller checks that the user may see the subject."""
    progress = progress_of(subject)
    if progress is None:
        return HttpResponseClientRefresh()
    return render(request, "jobs/progress_bar.html", {"progress": progress})

from django.http import HttpRequest, HttpResponseBase

from valuation.calculator.views import home
from valuation.reports.views.overview import overview


def front_page(request: HttpRequest) -> HttpResponseBase:
    """The overview for staff, and the public home page for everyone else."""
    return overview(request) if request.user.is_authenticated else home(request)

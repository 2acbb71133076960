from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from accounts.admin import site
from purna import health
from purna.front import front_page
from web.api import unknown_address

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("", include("accounts.api.routes")),
    path("", include("tables.api")),
    path("", include("valuation.plans.api")),
    path("", include("valuation.census.api")),
    path("", include("valuation.runs.api")),
    path("", include("valuation.reports.api")),
    path("", include("valuation.calculator.api")),
]

urlpatterns = [
    path("", front_page, name="home"),
    path("healthz", health.health, name="health"),
    path("readyz", health.readiness, name="readiness"),
    path("language/", set_language, name="set_language"),
    path("admin/", site.urls),
    path("api/v1/", include((api, "api"))),
    path("account/", include("accounts.signin.urls")),
    re_path(r"^api/", unknown_address, name="unknown_api_address"),
    path("", include("accounts.urls")),
    path("", include("tables.urls")),
    path("", include("valuation.plans.urls")),
    path("", include("valuation.census.urls")),
    path("", include("valuation.runs.urls")),
    path("", include("valuation.reports.urls")),
    path("", include("valuation.calculator.urls")),
]

handler400 = "web.error_pages.bad_request"
handler403 = "web.error_pages.forbidden"
handler404 = "web.error_pages.not_found"
handler500 = "web.error_pages.server_error"
handler429 = "accounts.limits.too_many_requests"

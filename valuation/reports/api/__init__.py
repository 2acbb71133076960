from rest_framework.routers import SimpleRouter

from valuation.reports.api.views import AnalysisViewSet, ReportViewSet, RunWorkViewSet

router = SimpleRouter()
router.register("runs", RunWorkViewSet, "run")
router.register("analyses", AnalysisViewSet, "analysis")
router.register("reports", ReportViewSet, "report")
urlpatterns = router.urls

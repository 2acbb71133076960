from rest_framework.routers import SimpleRouter

from valuation.runs.api.views import RunViewSet, VerificationViewSet

router = SimpleRouter()
router.register("runs", RunViewSet)
router.register("verifications", VerificationViewSet)
urlpatterns = router.urls

from django.urls import path
from rest_framework.routers import SimpleRouter

from valuation.runs.api.views import RunViewSet, VerificationViewSet

router = SimpleRouter()
router.register("runs", RunViewSet)
router.register("verifications", VerificationViewSet)
urlpatterns = [
    *router.urls,
    # Without the router's closing slash, so that a client can save the file under its name.
    path("runs/<int:pk>/files/<str:name>", RunViewSet.as_view({"get": "file"}), name="run-file"),
]

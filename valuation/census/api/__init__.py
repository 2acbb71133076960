from rest_framework.routers import SimpleRouter

from valuation.census.api.censuses import CensusViewSet
from valuation.census.api.imports import ImportViewSet
from valuation.census.api.participants import ParticipantViewSet

router = SimpleRouter()
router.register("censuses", CensusViewSet, "census")
router.register("imports", ImportViewSet, "import")
router.register("participants", ParticipantViewSet, "participant")
urlpatterns = router.urls

from django.urls import path, reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from accounts.access import actor_of
from accounts.api import people, trail
from accounts.models import Role


class CallerSerializer(serializers.Serializer):
    email = serializers.EmailField(source="user.email")
    organisation = people.OrganisationSerializer()
    role = serializers.ChoiceField(Role.choices)
    documentation = serializers.SerializerMethodField()

    def get_documentation(self, actor: object) -> str:
        return self.context["request"].build_absolute_uri(reverse("api:docs"))


class RootView(APIView):
    @extend_schema(operation_id="caller_retrieve", tags=["tokens"], responses=CallerSerializer)
    def get(self, request: Request) -> Response:
        """Who you are taken for: a first request with which to try a token."""
        return Response(CallerSerializer(actor_of(request), context={"request": request}).data)


router = SimpleRouter()
router.register("organisations", people.OrganisationViewSet, basename="organisation")
router.register("memberships", people.MembershipViewSet, basename="membership")
router.register("invitations", people.InvitationViewSet, basename="invitation")
router.register("tokens", people.TokenViewSet, basename="token")
router.register("audit-events", trail.AuditEventViewSet, basename="audit-event")
urlpatterns = [path("", RootView.as_view(), name="root"), *router.urls]

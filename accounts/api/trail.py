"""Audit events."""

from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import audit
from accounts.api.base import BodySerializer, ScopedViewSet
from accounts.api.filters import ScopedFilterBackend
from accounts.audit.export import export
from accounts.audit.filters import EventFilter
from accounts.models import AuditEvent, Role


class AuditEventSerializer(serializers.ModelSerializer):
    who = serializers.DictField(allow_null=True, help_text="`name`, `email` and `token` at the time. Null once erased.")
    details = serializers.DictField(
        allow_null=True, help_text="`subject`, `changes` as `{field: [before, after]}`, and more. Null once erased."
    )

    class Meta:
        model = AuditEvent
        fields = [
            *("id", "organisation", "number", "at", "user", "who", "channel", "request_id"),
            *("action", "subject_type", "subject_id", "details", "digest"),
        ]
        read_only_fields = ["organisation", "user"]


class ErasureSerializer(BodySerializer):
    subject_type = serializers.ChoiceField(["accounts.user", "accounts.invitation", "census.participant"])
    subject_id = serializers.IntegerField(min_value=1, max_value=2**63 - 1)


class ChainReportSerializer(serializers.Serializer):
    length = serializers.IntegerField()
    digest = serializers.CharField(allow_blank=True, help_text="Of the last event.")
    faults = serializers.ListField(child=serializers.CharField())


class AuditEventViewSet(ScopedViewSet, viewsets.ReadOnlyModelViewSet):
    """The organisation's audit trail, newest first. An owner also sees its members' failed sign-ins."""

    queryset = AuditEvent.objects.all()
    serializer_class = AuditEventSerializer
    filter_backends = [ScopedFilterBackend]
    filterset_class = EventFilter

    @extend_schema(filters=True, responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(detail=False, pagination_class=None, url_path="export/csv")
    def export_csv(self, request: Request) -> HttpResponseBase:
        """The filtered events, worded in the request's language."""
        return export(actor=self.actor, events=self.filter_queryset(self.get_queryset()), ending="csv")

    @extend_schema(filters=True, responses={200: {"type": "array", "items": {"type": "object"}}})
    @action(detail=False, pagination_class=None, url_path="export/json")
    def export_json(self, request: Request) -> HttpResponseBase:
        """The filtered events, with all that is needed to recompute their digests."""
        return export(actor=self.actor, events=self.filter_queryset(self.get_queryset()), ending="json")

    @extend_schema(responses=ChainReportSerializer)
    @action(detail=False)
    def check(self, request: Request) -> Response:
        """Check the organisation's hash chain."""
        return Response(ChainReportSerializer(audit.verify_chains(self.actor.organisation)[0]).data)

    @extend_schema(request=ErasureSerializer, responses={201: AuditEventSerializer})
    @action(detail=False, methods=["post"], write_role=Role.OWNER)
    def erase(self, request: Request) -> Response:
        """Erase a person's details from the trail, for good. Answers with the event that records it."""
        person: Any = ErasureSerializer(data=request.data)
        person.is_valid(raise_exception=True)
        event = audit.erase_person(actor=self.actor, **person.validated_data)
        return Response(AuditEventSerializer(event).data, status.HTTP_201_CREATED)

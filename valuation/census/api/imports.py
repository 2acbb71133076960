from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.base import BodySerializer, ScopedViewSet
from accounts.api.idempotency import idempotent
from accounts.api.schema import FILE
from jobs.api import WorkSerializer
from valuation.census import exports, services
from valuation.census.models import CensusImport
from valuation.census.reading import Problem
from web.language import reader_language


@extend_schema_field(OpenApiTypes.OBJECT)
class MappingField(serializers.JSONField):
    def to_internal_value(self, data: Any) -> Any:
        mapping = super().to_internal_value(data)
        if not isinstance(mapping, dict):
            self.fail("invalid")
        return mapping


class ReadingSerializer(BodySerializer):
    """How to read a file. The answers settle only what the file leaves open."""

    mapping = MappingField(required=False, help_text="Sheet, columns, constants and so on: see the manual on censuses.")
    dates = serializers.ChoiceField(["dmy", "mdy", "ymd"], required=False)
    pay = serializers.ChoiceField(["monthly", "annual"], required=False)
    preview = serializers.BooleanField(default=False, help_text="Check the file, and wait to be told to continue.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        """As the services' own arguments."""
        answers = {key: given.pop(key) for key in ("dates", "pay") if key in given}
        confirmed = not given.pop("preview")
        return given | {"mapping": given.get("mapping", {}) | answers, "confirmed": confirmed}


class UploadSerializer(ReadingSerializer):
    file = serializers.FileField(max_length=255)


@extend_schema_field(OpenApiTypes.STR)
class _Worded(serializers.ReadOnlyField):
    """A method that takes the language."""

    def get_attribute(self, instance: Any) -> str:
        return getattr(instance, str(self.source))(reader_language())


class FileProblemSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = _Worded(source="cause")
    sheet = serializers.CharField(allow_null=True)
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)
    value = serializers.CharField(allow_null=True)


class QuestionSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="The key of `mapping` that settles it. A dot leads into `columns`.")
    text = _Worded()
    choices = serializers.ListField(child=serializers.CharField())


class FileColumnSerializer(serializers.Serializer):
    heading = serializers.CharField()
    read_as = serializers.ListField(source="fields", child=serializers.CharField())
    notes = FileProblemSerializer(many=True)
    samples = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()), help_text="Pairs: as written, and as read."
    )


class ImportPreviewSerializer(serializers.Serializer):
    sheets = serializers.ListField(child=serializers.CharField())
    columns = FileColumnSerializer(many=True)
    notes = FileProblemSerializer(many=True)
    questions = QuestionSerializer(many=True)


class ImportSerializer(WorkSerializer):
    mapping = MappingField()
    preview = ImportPreviewSerializer(allow_null=True)

    class Meta:
        model = CensusImport
        fields = [
            *("id", "revision", "census", "status", "progress", "file_name", "digest", "created_at"),
            *("members", "exited", "failure", "problem_count", "mapping", "remembered", "preview"),
        ]


class ImportViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ScopedViewSet):
    """Files on their way into a census. Start one at the census's `imports/`."""

    queryset = CensusImport.objects.defer("problems")
    serializer_class = ImportSerializer
    filterset_fields = ["census", "status"]
    search_fields = ["file_name", "digest"]
    ordering_fields = ["id"]

    @extend_schema(request=ReadingSerializer, responses={202: ImportSerializer})
    @action(["post"], detail=True, url_path="continue", url_name="continue")
    @idempotent
    def resume(self, request: Request, pk: str) -> Response:
        """Answer, confirm or retry. What is given here replaces those keys of the import's `mapping`."""
        stored, body = self.get_object(), self.valid(ReadingSerializer, request.data)
        mapping = stored.mapping | body["mapping"] if body["mapping"] else None
        stored = services.continue_import(
            actor=self.actor, instance=stored, mapping=mapping, confirmed=body["confirmed"]
        )
        return self.accepted(ImportSerializer(stored).data, "api:import-detail")

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop it. The census stays as it was."""
        return Response(ImportSerializer(services.cancel_import(actor=self.actor, instance=self.get_object())).data)

    @extend_schema(responses=FileProblemSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def problems(self, request: Request, pk: str) -> Response:
        """Every reason why the file was not imported, in the order of its rows."""
        page = map(Problem.from_json, self.paginate_queryset(self.get_object().problems) or [])
        return self.get_paginated_response(FileProblemSerializer(page, many=True).data)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="problems/xlsx", url_name="problems-xlsx")
    def problems_workbook(self, request: Request, pk: str) -> HttpResponseBase:
        """The problems as a workbook."""
        return exports.problems_file(actor=self.actor, census_import=self.get_object())

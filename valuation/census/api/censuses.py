from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.base import OwnedSerializer, OwnedViewSet
from accounts.api.idempotency import idempotent
from accounts.api.schema import FILE
from jobs.api import ProgressSerializer
from jobs.progress import Progress, progress_of
from valuation.census import exports, services, uploads
from valuation.census.api.imports import ImportSerializer, UploadSerializer
from valuation.census.api.participants import UpsertOutcomeSerializer, UpsertSerializer
from valuation.census.api.screening import ScreeningQuery, ScreeningSerializer
from valuation.census.models import Census, Screening
from valuation.census.review import Review, review_of


class CensusSerializer(OwnedSerializer):
    class Meta:
        model = Census
        fields = ["id", "revision", "plan", "name", "date", "members", "exited", "created_at", "updated_at"]


def _storing_upload(handler: Callable[..., Response]) -> Callable[..., Response]:
    """Store the file before the transaction that `idempotent` begins, which would otherwise be a long one."""

    @wraps(handler)
    def store_first(view: Any, request: Request, pk: str) -> Response:
        census, body = view.get_object(), view.valid(UploadSerializer, request.data)
        with uploads.stored(body.pop("file")) as upload:
            return handler(view, request, census=census, upload=upload, **body)

    return store_first


class CensusViewSet(OwnedViewSet):
    """Censuses. `members` leaves out the `exited`, who had left by the census date."""

    queryset = Census.objects.all()
    serializer_class = CensusSerializer
    save_service, delete_service = services.save_census, services.delete_census
    filterset_fields = {"plan": ["exact"], "date": ["exact", "gte", "lte"]}
    search_fields = ["name"]
    ordering_fields = ["name", "date", "members"]

    @extend_schema(request=UploadSerializer, responses={202: ImportSerializer})
    @action(["post"], detail=True, parser_classes=[MultiPartParser])
    @_storing_upload
    @idempotent
    def imports(self, request: Request, **arguments: Any) -> Response:
        """Replace the participants with a file's. Poll `Location` until `progress` is null."""
        started = services.start_import(actor=self.actor, **arguments)
        return self.accepted(ImportSerializer(started).data, "api:import-detail")

    @extend_schema(request=UpsertSerializer, responses=UpsertOutcomeSerializer)
    @action(["post"], detail=True)
    def upsert(self, request: Request, pk: str) -> Response:
        """Add or change participants by their `member_id`: all of them or none. Sending it twice does no harm."""
        census, rows = self.get_object(), self.valid(UpsertSerializer, request.data)["participants"]
        outcome = services.upsert_participants(actor=self.actor, census=census, rows=rows)
        return Response(UpsertOutcomeSerializer(outcome).data)

    @extend_schema(parameters=[ScreeningQuery], responses={200: ScreeningSerializer, 202: ProgressSerializer})
    @action(detail=True, filter_backends=[])
    def screening(self, request: Request, pk: str) -> Response:
        """Statistics, findings and the reconciliation. While a worker screens a large census this answers 202."""
        outcome = self._review(self.get_object(), in_full=False)
        return Response(ScreeningSerializer(outcome).data) if isinstance(outcome, Review) else _not_yet(outcome)

    @extend_schema(parameters=[ScreeningQuery], responses={**FILE, 202: ProgressSerializer})
    @action(detail=True, filter_backends=[], url_path="screening/xlsx", url_name="screening-xlsx")
    def screening_workbook(self, request: Request, pk: str) -> HttpResponseBase:
        """The findings as a workbook."""
        census = self.get_object()
        outcome = self._review(census, in_full=True)
        if isinstance(outcome, Review):
            return exports.findings_file(actor=self.actor, census=census, review=outcome)
        return _not_yet(outcome)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="export/csv")
    def export_csv(self, request: Request, pk: str) -> HttpResponseBase:
        """The participants as CSV that imports again unchanged."""
        return exports.census_file(actor=self.actor, census=self.get_object(), ending="csv")

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="export/xlsx")
    def export_xlsx(self, request: Request, pk: str) -> HttpResponseBase:
        """The participants as a workbook that imports again unchanged."""
        return exports.census_file(actor=self.actor, census=self.get_object(), ending="xlsx")

    @extend_schema(responses=FILE)
    @action(detail=False)
    def template(self, request: Request) -> HttpResponseBase:
        """An empty workbook with the columns of a census."""
        return exports.template_file()

    def _review(self, census: Census, *, in_full: bool) -> Review | Screening:
        previous = self.valid(ScreeningQuery, self.request.query_params).get("previous")
        if previous and not census.earlier().filter(pk=previous.pk).exists():
            raise exceptions.ValidationError({"previous": _("Choose an earlier census of the same plan.")})
        return review_of(census, previous or census.earlier().first(), in_full=in_full)


def _not_yet(screening: Screening) -> Response:
    progress = progress_of(screening) or Progress(_("Screening"), 100, waiting=False)
    return Response(ProgressSerializer(progress).data, status.HTTP_202_ACCEPTED, headers={"Retry-After": "1"})

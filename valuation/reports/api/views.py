from collections.abc import Callable
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.base import ScopedViewSet
from accounts.api.idempotency import idempotent
from accounts.api.schema import FILE
from accounts.models import Role
from valuation.reports.api import serializers
from valuation.reports.api.serializers import AnalysisSerializer, ReportSerializer
from valuation.reports.models import Analysis, Kind, Report
from valuation.reports.presenting.sample_life import SampleLife
from valuation.reports.services import analyses, reports
from valuation.runs.models import Run
from valuation.runs.results import member_at, position_of
from valuation.runs.services import require_results


class RunWorkViewSet(ScopedViewSet):
    """What is made of a finished run. After a 202, poll `Location` until `progress` is null."""

    queryset = Run.objects.all()
    serializer_class = AnalysisSerializer
    filter_backends = []

    @action(detail=True)
    def position(self, request: Request, pk: str) -> Response:
        """The funding position, contributions, duration and maturity profile. Every finished run has them."""
        return Response(AnalysisSerializer(get_object_or_404(self._run().analysis_set, kind=Kind.POSITION)).data)

    @extend_schema(request=None, responses={202: AnalysisSerializer})
    @action(detail=True, methods=["post"])
    @idempotent
    def sensitivities(self, request: Request, pk: str) -> Response:
        """Value again with interest and salary growth ±1 point, and mortality ±1 year of age."""
        return self._start(analyses.start_sensitivities, None)

    @extend_schema(request=serializers.StartScenarioSerializer, responses={202: AnalysisSerializer})
    @action(detail=True, methods=["post"])
    @idempotent
    def scenarios(self, request: Request, pk: str) -> Response:
        """Value again with another plan, other assumptions, or single figures changed."""
        return self._start(analyses.start_scenario, serializers.StartScenarioSerializer)

    @extend_schema(request=serializers.StartMovementSerializer, responses={202: AnalysisSerializer})
    @action(detail=True, methods=["post"])
    @idempotent
    def movement(self, request: Request, pk: str) -> Response:
        """Explain why the liability moved since another run."""
        return self._start(analyses.start_movement, serializers.StartMovementSerializer)

    @extend_schema(request=serializers.StartAccountsSerializer, responses={202: AnalysisSerializer})
    @action(detail=True, methods=["post"])
    @idempotent
    def accounts(self, request: Request, pk: str) -> Response:
        """Roll the obligation and the assets forward under PSAK 219 and IAS 19."""
        return self._start(analyses.start_accounts, serializers.StartAccountsSerializer)

    @extend_schema(request=serializers.StartReportSerializer, responses={202: ReportSerializer})
    @action(detail=True, methods=["post"], write_role=Role.VIEWER)
    @idempotent
    def reports(self, request: Request, pk: str) -> Response:
        """Prepare a PDF or the workbook."""
        run, body = self._run(), self.valid(serializers.StartReportSerializer, request.data)
        return self.accepted(
            ReportSerializer(reports.start_report(actor=self.actor, run=run, **body)).data, "api:report-detail"
        )

    @extend_schema(parameters=[serializers.MemberQuery], responses=serializers.SampleLifeSerializer)
    @action(detail=True, url_path="sample-life")
    def sample_life(self, request: Request, pk: str) -> Response:
        """One member's working, year by year."""
        return Response(serializers.SampleLifeSerializer(self._life()[0]).data)

    @extend_schema(parameters=[serializers.MemberQuery], responses=FILE)
    @action(detail=True, url_path="sample-life/xlsx")
    def sample_workbook(self, request: Request, pk: str) -> HttpResponseBase:
        """The same as a workbook with live formulas."""
        life, position = self._life()
        return reports.export_sample_life(actor=self.actor, life=life, position=position)

    def _run(self) -> Run:
        run = self.get_object()
        require_results(run)
        return run

    def _start(self, start: Callable[..., Analysis], serializer_class: Any) -> Response:
        run, body = self._run(), self.valid(serializer_class, self.request.data) if serializer_class else {}
        return self.accepted(AnalysisSerializer(start(actor=self.actor, run=run, **body)).data, "api:analysis-detail")

    def _life(self) -> tuple[SampleLife, int]:
        run = self._run()
        position = position_of(run, self.valid(serializers.MemberQuery, self.request.query_params)["member"])
        if position is None:
            raise exceptions.NotFound(_("This run valued no member with that id."))
        return SampleLife(run, member_at(run, position)), position


class AnalysisViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, ScopedViewSet):
    """Analyses of runs. Only a scenario can be deleted."""

    queryset = Analysis.objects.defer("bases")
    serializer_class = AnalysisSerializer
    filterset_fields = ["run", "kind", "status"]
    ordering_fields = ["id"]

    def perform_destroy(self, instance: Analysis) -> None:
        analyses.delete_scenario(actor=self.actor, instance=instance)


class ReportViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ScopedViewSet):
    """Prepared PDFs and workbooks."""

    queryset = Report.objects.select_related("run")
    serializer_class = ReportSerializer
    filterset_fields = ["run", "kind", "language"]
    ordering_fields = ["id"]

    @extend_schema(responses=FILE)
    @action(detail=True, filter_backends=[])
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        """Download it, while `is_current` is true."""
        return reports.export_report(actor=self.actor, report=self.get_object())

"""The one shape in which the API tells of long work."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from jobs.progress import Progress, progress_of

_BETWEEN_STEPS = Progress("", 0, waiting=True)


class ProgressSerializer(serializers.Serializer):
    step = serializers.CharField(allow_blank=True)
    percent = serializers.IntegerField()
    waiting = serializers.BooleanField(help_text="No worker has started on this step.")


class NoteSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="For programs: it is the same in every language.")
    message = serializers.CharField()


class WorkSerializer(serializers.ModelSerializer):
    """For a model with `in_progress`, and with a `failure` out of some choices if it lists that field."""

    progress = serializers.SerializerMethodField(help_text="Null once the work has stopped. Poll until then.")
    failure = serializers.SerializerMethodField(help_text="Null unless the work has failed.")

    @extend_schema_field(ProgressSerializer(allow_null=True))
    def get_progress(self, work: Any) -> Any:
        return ProgressSerializer(progress_of(work) or _BETWEEN_STEPS).data if work.in_progress else None

    @extend_schema_field(NoteSerializer(allow_null=True))
    def get_failure(self, work: Any) -> Any:
        return {"code": work.failure, "message": work.get_failure_display()} if work.failure else None

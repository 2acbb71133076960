"""What the OpenAPI schema says of every endpoint: the shape of its errors, and its ETag."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

FILE = {(200, "*/*"): OpenApiTypes.BINARY}

_IF_MATCH = OpenApiParameter(
    "If-Match",
    location=OpenApiParameter.HEADER,
    description="The ETag that you read. If the object has changed since, the answer is 412 and nothing is changed.",
)
_ETAG = OpenApiParameter(
    "ETag", location=OpenApiParameter.HEADER, description="The object's `revision`, in quotes.", response=[200]
)
_COLUMN_LIMITS = {limit for bits in (15, 31, 63) for limit in (-(2**bits), 2**bits - 1)}


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="For programs: it is the same in every language.")
    message = serializers.CharField()
    field = serializers.CharField(allow_null=True, help_text="The field at fault, such as `benefits.0.accrual`.")


class RefusalSerializer(serializers.Serializer):
    errors = ErrorSerializer(many=True)  # type: ignore[assignment]


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            refusal = {"application/json": {"schema": self.resolve_serializer(RefusalSerializer, "response").ref}}
            operation["responses"]["4XX"] = {"description": "A refusal. Nothing was changed.", "content": refusal}
        return operation

    def get_override_parameters(self) -> list[Any]:
        model = getattr(getattr(self.view, "queryset", None), "model", None)
        action = getattr(self.view, "action", None)
        by_action = {"retrieve": [_ETAG], "update": [_IF_MATCH, _ETAG], "destroy": [_IF_MATCH]}
        own = by_action.get(action.removeprefix("partial_"), []) if action and hasattr(model, "revision") else []
        return [*super().get_override_parameters(), *own]


def without_column_limits(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    """What a whole-number column could hold differs by database, and is far more than Purna accepts."""
    for component in result["components"]["schemas"].values():
        for field in component.get("properties", {}).values():
            for bound in ("minimum", "maximum"):
                if field.get(bound) in _COLUMN_LIMITS:
                    del field[bound]
                    field.pop("format", None)
    return result

"""What every endpoint shares: the organisation's bounds and ETags."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from rest_framework import serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from accounts.access import Actor, actor_of
from accounts.models import Role
from web.errors import StaleError

_MOST_UNKNOWN_KEYS = 100


class OwnedRelation(serializers.PrimaryKeyRelatedField):
    """An id in a request body, which can name only one of the actor's rows."""

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        actor = actor_of(self.context.get("request"))
        return rows.of(actor) if actor else rows.none()

    def to_internal_value(self, data: Any) -> Any:
        # The database would take 1.5 for 1.
        return super().to_internal_value(serializers.IntegerField().to_internal_value(data))


class BodySerializer(serializers.Serializer):
    """Refuses keys that it doesn't know. DRF would drop a misspelt one, and use the default in silence."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := sorted(data.keys() - self.fields.keys())[:_MOST_UNKNOWN_KEYS]):
            raise serializers.ValidationError({key: [_("There is no such field.")] for key in unknown}, "unknown_field")
        return super().to_internal_value(data)


class OwnedSerializer(BodySerializer, serializers.ModelSerializer):
    serializer_related_field = OwnedRelation


class ScopedViewSet(viewsets.GenericViewSet):
    """Sees only the actor's part of `queryset`. Add DRF's mixins and actions to it."""

    lookup_value_regex = r"\d{1,18}"
    read_role = Role.VIEWER
    write_role = Role.ANALYST

    @property
    def actor(self) -> Actor:
        request: Any = self.request
        return request.actor

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.of(self.actor) if actor_of(self.request) else rows.none()

    def get_object(self) -> Any:
        instance = super().get_object()
        if hasattr(instance, "revision") and not self._has_seen(instance.revision):
            raise StaleError(_("Someone else has changed this since you read it. Read it again."))
        return instance

    def valid(self, serializer_class: Any, data: Any) -> dict[str, Any]:
        """A body or a query, checked."""
        serializer = serializer_class(data=data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def accepted(self, data: Any, view_name: str) -> Response:
        """The answer to starting work, with the address to poll."""
        address = reverse(view_name, args=[data["id"]], request=self.request)
        return Response(data, status.HTTP_202_ACCEPTED, headers={"Location": address})

    def _has_seen(self, revision: int) -> bool:
        """By `If-Match`, or by the `revision` in an object that was read, changed and sent back whole."""
        if header := self.request.headers.get("If-Match"):
            # A proxy that compresses an answer marks its ETag as weak.
            return bool({"*", str(revision)} & {tag.strip().removeprefix("W/").strip('"') for tag in header.split(",")})
        body = self.request.data if self.request.method in ("PUT", "PATCH") else None
        return not isinstance(body, dict) or str(body.get("revision", revision)) == str(revision)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        data = getattr(response, "data", None)
        if isinstance(data, dict) and "revision" in data:
            response["ETag"] = f'"{data["revision"]}"'
        return super().finalize_response(request, response, *args, **kwargs)


class OwnedViewSet(ScopedViewSet, viewsets.ModelViewSet):
    """Create, read, change and delete through an app's services, which take `actor` and `instance`."""

    save_service: ClassVar[Callable[..., Any]]
    delete_service: ClassVar[Callable[..., None]]

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = serializer.Meta.model(organisation=self.actor.organisation)
        self.perform_update(serializer)

    def perform_update(self, serializer: Any) -> None:
        for name, value in serializer.validated_data.items():
            setattr(serializer.instance, name, value)
        serializer.instance = type(self).save_service(actor=self.actor, instance=serializer.instance)

    def perform_destroy(self, instance: Any) -> None:
        type(self).delete_service(actor=self.actor, instance=instance)

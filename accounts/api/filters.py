from typing import Any

from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.request import Request

from accounts.access import actor_of
from accounts.editing import limit_choices


class ScopedFilterBackend(DjangoFilterBackend):
    """Another organisation's id in a filter gets the same answer as one that doesn't exist."""

    def get_filterset(self, request: Request, queryset: Any, view: Any) -> Any:
        filterset = super().get_filterset(request, queryset, view)
        if filterset is not None and (actor := actor_of(request)):
            limit_choices(filterset.form, actor)
        return filterset

"""Answers for load balancers and monitors."""

from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from jobs import broker
from jobs.models import Job


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Can pages be served?"""
    return _answer(database=_database_answers())


@require_safe
@never_cache
def readiness(request: HttpRequest) -> JsonResponse:
    """Would a run that was requested now be done?"""
    broker_answers = broker.queue_length() is not None
    return _answer(
        database=_database_answers(), broker=broker_answers, workers=broker_answers and broker.a_worker_answers()
    )


def _database_answers() -> bool:
    try:
        Job.objects.exists()
    except DatabaseError:
        return False
    return True


def _answer(**checks: bool) -> JsonResponse:
    states = {name: "up" if passed else "down" for name, passed in checks.items()}
    return JsonResponse(states, status=200 if all(checks.values()) else 503)

from django.conf import settings
from django.http import HttpRequest


def site(request: HttpRequest) -> dict[str, bool]:
    """What the frame of every page needs to know."""
    return {"public_calculator": settings.PUBLIC_CALCULATOR}

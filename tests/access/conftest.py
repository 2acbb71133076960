import pytest


@pytest.fixture(autouse=True)
def _no_rate_limits(settings):
    settings.USER_REQUESTS_PER_MINUTE = settings.PUBLIC_REQUESTS_PER_MINUTE = 10**6
    settings.ACCOUNT_RATE_LIMITS = False

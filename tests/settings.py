"""Purna's settings with no data folder and no broker, on SQLite in memory unless DATABASE_URL is set."""

import os
from unittest import mock

# Patched only for the import, so that the real processes that tests start don't inherit these.
with mock.patch.dict(os.environ, SECRET_KEY="for tests", DATABASE_URL=os.getenv("DATABASE_URL") or "sqlite://:memory:"):
    from purna.settings import *

CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
JOBS_IN_PROCESS = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client lists all static files.

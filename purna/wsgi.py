"""The entry point for web servers: `gunicorn purna.wsgi`."""

import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "purna.settings")
application = get_wsgi_application()
import_module("purna.urls")  # Now, so that a fault shows at the start, and the first visitor doesn't wait.

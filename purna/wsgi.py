"""The entry point for web servers: `gunicorn purna.wsgi`."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "purna.settings")
application = get_wsgi_application()

"""One line an event, on standard error."""

from purna.settings.core import DEBUG
from purna.settings.environment import env

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {
            "class": "logging.Formatter" if DEBUG else "purna.logs.DiscreetFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s %(context)s%(message)s",
            "datefmt": "%Y-%m-%dT%H:%M:%S%z",
        }
    },
    "filters": {"context": {"()": "purna.logs.ContextFilter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["context"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "purna": {"level": env.str("PURNA_LOG_LEVEL", "INFO").upper()},
        "jobs": {"level": env.str("PURNA_LOG_LEVEL", "INFO").upper()},
        "django": {"handlers": [], "level": "WARNING"},
        # Its warnings repeat the request log, with whole paths.
        "django.request": {"level": "ERROR"},
        # It warns whenever a request waits for a thread, which is ordinary.
        "waitress.queue": {"level": "ERROR"},
    },
}

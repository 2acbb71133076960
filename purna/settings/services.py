"""The database, the broker, the cache and the mail server."""

import ssl

from django.core.exceptions import ImproperlyConfigured

from purna.settings.environment import data_folder, env

if _url := env.str("DATABASE_URL", ""):
    if not _url.startswith(("postgres://", "postgresql://", "sqlite://")):
        raise ImproperlyConfigured("DATABASE_URL must look like postgres://user:password@host:5432/name.")
    _database = env.db_url("DATABASE_URL")
else:
    data_folder.create()
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": data_folder.database}

if _database["ENGINE"] == "django.db.backends.sqlite3":
    # Writers queue for the lock when they begin. A transaction that asks for it halfway fails at once instead.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA journal_size_limit=67108864",
    }
else:
    # Without keepalives, a query to a host that has died would wait for two hours.
    _patience = {"connect_timeout": 5, "keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 3}
    _database["OPTIONS"] = _patience | _database.get("OPTIONS", {})
DATABASES = {"default": _database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}

REDIS_URL = env.str("REDIS_URL", "") or f"unix://{data_folder.broker_socket}"
if not REDIS_URL.startswith(("redis://", "rediss://", "unix://")):
    raise ImproperlyConfigured("REDIS_URL must look like redis://:password@host:6379/0.")
# No request waits longer than this for a Redis that doesn't answer.
REDIS_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 2}

CACHES = {
    "default": {
        "BACKEND": "purna.cache.ForgivingRedisCache",
        "LOCATION": REDIS_URL,
        "KEY_PREFIX": "purna",
        # JSON, because unpickling would let whoever can write to Redis run code here.
        "OPTIONS": REDIS_TIMEOUTS | {"serializer": "django.core.signing.JSONSerializer"},
    }
}

CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://")
# Left to itself, Celery accepts any certificate.
CELERY_BROKER_USE_SSL = REDIS_URL.startswith("rediss://") and {"ssl_cert_reqs": ssl.CERT_REQUIRED}
CELERY_BROKER_TRANSPORT_OPTIONS = REDIS_TIMEOUTS
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = "purna"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_TIME_LIMIT = 2 * 60 * 60
# Together these keep a busy worker from holding messages that an idle one could take.
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 600 * 1024  # Kilobytes. A process is replaced after a job that grew it so far.

JOBS_HEARTBEAT_SECONDS = env.float("PURNA_HEARTBEAT_SECONDS", 5)
JOBS_IN_PROCESS = False

EMAIL_CONFIGURED = bool(env.str("EMAIL_URL", ""))
globals().update(env.email_url_config(env.str("EMAIL_URL", "") or "dummymail://"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "") or "purna@localhost"

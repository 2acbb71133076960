"""Applications, pages and languages."""

from django.core.exceptions import ImproperlyConfigured

from purna.settings.environment import env, source_root

DEBUG = env.bool("PURNA_DEBUG", False)
ROOT_URLCONF = "purna.urls"
WSGI_APPLICATION = "purna.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "purna",
    "web",
    "accounts",
    "jobs",
    "tables",
    "valuation.plans",
    "valuation.census",
    "valuation.runs",
    "valuation.calculator",
    "valuation.reports",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "purna.staticfiles.StaticFilesMiddleware",
    "purna.logs.request_log_middleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

CONTEXT_PROCESSORS = [
    "django.template.context_processors.request",
    "django.template.context_processors.i18n",
    "django.contrib.auth.context_processors.auth",
    "django.contrib.messages.context_processors.messages",
    "web.context.site",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [source_root / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": CONTEXT_PROCESSORS,
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "web.templatetags.purna"],
        },
    }
]
FORM_RENDERER = "web.forms.FormRenderer"
CSRF_FAILURE_VIEW = "web.error_pages.form_expired"
PUBLIC_CALCULATOR = env.bool("PURNA_PUBLIC_CALCULATOR", True)

# Static files are served from the packages that hold them, so there is nothing to collect.
STATIC_URL = "/static/"
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "purna.staticfiles.PlotlyFinder",
]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = env.str("PURNA_LANGUAGE", "") or "en"
LANGUAGES = [("en", "English"), ("id", "Bahasa Indonesia")]
FORMAT_MODULE_PATH = "web.dates"
if LANGUAGE_CODE not in dict(LANGUAGES):
    raise ImproperlyConfigured(f"PURNA_LANGUAGE must be en or id, not {LANGUAGE_CODE!r}.")
LOCALE_PATHS = [source_root / "actuarial" / "locale", source_root / "spreadsheets" / "locale"]
TIME_ZONE = env.str("PURNA_TIME_ZONE", "Asia/Jakarta")

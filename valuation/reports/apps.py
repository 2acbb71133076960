from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "valuation.reports"

    def ready(self) -> None:
        from valuation.reports import receivers  # noqa: F401

from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "valuation.reports"

    def ready(self) -> None:
        from valuation.reports import receivers  # noqa: F401
        from valuation.reports.forms import name_entries_in_the_trail

        name_entries_in_the_trail()

from importlib import import_module

from django.apps import AppConfig


class PurnaConfig(AppConfig):
    name = "purna"

    def ready(self) -> None:
        # Not in __init__.py, where Celery's guide has it: `purna calculate` must start without Celery or Django.
        import_module("purna.celery")

"""The database's tables as a set of migrations leaves them, which may be an earlier version's."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model


def applied_migrations() -> set[str]:
    return set(map(".".join, MigrationLoader(connection).applied_migrations))


def known_migrations() -> set[str]:
    return set(map(".".join, MigrationLoader(None).disk_migrations))


def apply(migrations: set[str]) -> None:
    executor = MigrationExecutor(connection)
    everything_left = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate(_keys(migrations), plan=[step for step in everything_left if str(step[0]) in migrations])


def tables(migrations: set[str]) -> dict[str, type[Model]]:
    """One model for each table, by the table's name."""
    models = MigrationLoader(None).project_state(_keys(migrations)).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def _keys(migrations: Iterable[str]) -> list[tuple[str, str]]:
    return [(app, name) for app, _dot, name in (migration.partition(".") for migration in sorted(migrations))]

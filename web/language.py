"""The reader's language, and names in it."""

from typing import Any

from django.conf import settings
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import get_language

from actuarial.methods import METHODS


def reader_language() -> str:
    return get_language() or settings.LANGUAGE_CODE


def method_name(key: str) -> str:
    return METHODS[key].name(reader_language())


def label_of(model: type[Model], name: str) -> str:
    field: Any = model._meta.get_field(name)
    return str(capfirst(field.verbose_name))

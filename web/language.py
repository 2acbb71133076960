"""The reader's language, for the packages that keep their own catalogues."""

from django.conf import settings
from django.utils.translation import get_language

from actuarial.methods import METHODS


def reader_language() -> str:
    return get_language() or settings.LANGUAGE_CODE


def method_name(key: str) -> str:
    return METHODS[key].name(reader_language())

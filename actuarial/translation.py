"""The package's own catalogue, read without Django."""

import gettext
from functools import cache
from pathlib import Path


def N_(text: str) -> str:  # noqa: N802 - gettext's customary name
    """Mark a string for the catalogue. It is translated when it is shown."""
    return text


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", Path(__file__).parent / "locale", [language], fallback=True)


def translate(text: str, language: str) -> str:
    """One of this package's strings in "en" or "id"."""
    return _catalogue(language[:2].lower()).gettext(text) if text else text

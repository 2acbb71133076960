"""The package's own catalogue of translations, read without Django."""

import gettext
from functools import lru_cache
from pathlib import Path


def N_(text: str) -> str:  # noqa: N802 (the name that gettext's extractor looks for)
    """Mark a text for the catalogue; `translate` words it later."""
    return text


def translate(text: str, language: str) -> str:
    """A marked text in `language` (`en`, `id`); English where the catalogue lacks it."""
    return _catalogue(language[:2].lower()).gettext(text)


@lru_cache(maxsize=8)
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", Path(__file__).parent / "locale", [language], fallback=True)

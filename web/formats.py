"""Figures in the reader's language: 1,234.5 in English and 1.234,5 in Indonesian."""

from decimal import ROUND_HALF_UP, Context, Decimal

from django.utils.formats import number_format

MISSING = "–"
MINUS = "−"
_SYMBOLS = {"IDR": "Rp"}
_ANY_FLOAT = Context(prec=400, rounding=ROUND_HALF_UP)


def number(value: float | None, decimals: int = 0) -> str:
    if value is None:
        return MISSING
    # Django cuts decimals off rather than rounding them.
    rounded = Decimal(str(value)).quantize(Decimal(1).scaleb(-decimals), context=_ANY_FLOAT)
    sign = MINUS if rounded < 0 else ""
    return sign + number_format(f"{rounded.copy_abs():f}", decimals, force_grouping=True)


def exact(value: float | Decimal | None, *, grouped: bool = True) -> str:
    """Every digit of an input, and no trailing zeros."""
    if value is None:
        return MISSING
    return number_format(f"{Decimal(str(value)).normalize():f}", force_grouping=grouped)


def currency_symbol(currency: str) -> str:
    return _SYMBOLS.get(currency, currency)


def money(value: float | None, currency: str = "IDR") -> str:
    if value is None:
        return MISSING
    _before, sign, digits = number(value).rpartition(MINUS)
    return f"{sign}{currency_symbol(currency)}\N{NO-BREAK SPACE}{digits}"


def percent(fraction: float | None, decimals: int | None = None) -> str:
    """A rate as a percentage: to so many decimals, or with every digit that was typed."""
    if fraction is None:
        return MISSING
    if decimals is None:
        return exact(Decimal(str(fraction)) * 100) + "%"
    return number(fraction * 100, decimals) + "%"

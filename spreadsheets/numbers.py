"""Numbers as people type them: `Rp 3.500.000,00`, `Rp3.500.000,-`, `3,500,000.00`, `(1 250)`, `4,5`, `3,5 jt`."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from spreadsheets.cells import NOTHING, Cells, Mask, matches, to_mask
from spreadsheets.problems import FileError, Problem

DecimalMark = Literal["point", "comma"]

_FOREIGN = r"us\$|usd|sgd|s\$|myr|rm|aud|eur|gbp|jpy|[$€£¥]"
FOREIGN_CURRENCY = rf"(?i)^[-+( ]*({_FOREIGN})[-( ]*\d|\d *({_FOREIGN})\)?$"
CURRENCY = rf"rp\.?|idr|rupiah|{_FOREIGN}"
_MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_MULTIPLES = {"rb|ribu": 3, "jt|juta": 6, "miliar|milyar": 9}
_NOTHING = rf"(?i)^(({CURRENCY}) *[-–—]+|{NOTHING})$"


def _pattern(decimal: DecimalMark) -> str:
    point, group = (f"[{mark}]" for mark in _MARKS[decimal])
    whole = rf"\d+|[1-9]\d{{0,2}}(({group}\d{{3}})+|([ '’]\d{{3}})+)"
    return rf"^-?(({whole})({point}\d*)?|{point}\d+)(e[+-]?\d{{1,3}})?$"


def _usual(decimal: DecimalMark) -> str:
    """The commonest spellings that prove a mark. They take a short way, which matters in a million rows."""
    point, group = (f"[{mark}]" for mark in _MARKS[decimal])
    thousands = rf"[1-9]\d{{0,2}}{group}\d{{3}}"
    return rf"^(Rp\.? ?)?((\d+|{thousands}({group}\d{{3}})*){point}\d\d?|{thousands}({group}\d{{3}})+)$"


@dataclass
class DecimalEvidence:
    """What the cells of a column, added a block at a time, say about its decimal mark."""

    votes: Counter[DecimalMark] = field(default_factory=Counter)
    ambiguous: str | None = None  # a cell such as 1.234, which the mark would change
    foreign: str | None = None  # a cell with the sign of another currency than the rupiah
    rupiah: bool = False

    def add(self, cells: Cells) -> "DecimalEvidence":
        text = cells.select(~(cells.native | cells.blank | _is_whole(cells.text))).text
        self.rupiah = self.rupiah or bool(matches(text[:100], "(?i)rp|idr").any())
        for decimal in sorted(_MARKS, key=lambda mark: -self.votes[mark]):
            usual = matches(text, _usual(decimal))
            self.votes[decimal] += int(usual.sum())
            text = text.filter(~usual)
        if len(text):
            self._add_unusual(text)
        return self

    def _add_unusual(self, text: pa.Array) -> None:
        if self.foreign is None and (foreign := matches(text, FOREIGN_CURRENCY)).any():
            self.foreign = text[int(foreign.argmax())].as_py()
        bare = _bare(text)
        point, comma = matches(bare, _pattern("point")), matches(bare, _pattern("comma"))
        either = point & comma & matches(bare, "[.,]")
        # Rupiah are never written to three decimals, so Rp 750.000 is not in doubt.
        rupiah = either & matches(text, r"(?i)rp|idr|[.,]-$") & ~matches(bare, "e") if either.any() else either
        with_comma = matches(bare, ",") if rupiah.any() else rupiah
        self.votes["point"] += int((point & ~comma | rupiah & with_comma).sum())
        self.votes["comma"] += int((comma & ~point | rupiah & ~with_comma).sum())
        if self.ambiguous is None and either.any():
            self.ambiguous = text[int(either.argmax())].as_py()

    @property
    def decimal(self) -> DecimalMark | None:
        """The mark that most cells prove; None if no cell proves one."""
        return self.votes.most_common(1)[0][0] if self.votes.total() else None


def parse_numbers(cells: Cells, decimal: DecimalMark) -> tuple[NDArray[np.float64], Mask]:
    """The values, NaN where there is none, and a mask of the cells that hold something other than a number."""
    values = np.full(len(cells), np.nan)
    bad = np.zeros(len(cells), bool)
    plain = _is_whole(cells.text)
    odd = ~(plain | cells.blank)
    if odd.any() and (decimal == "point" or cells.native.any()):
        plain |= matches(cells.text, r"^-?\d+(\.\d+)?([eE][+-]\d\d)?$") & (cells.native | (decimal == "point"))
        odd &= ~plain
    values[plain] = cells.select(plain).text.cast(pa.float64()).to_numpy()
    if odd.any() and (usual := odd & matches(cells.text, _usual(decimal))).any():
        point, group = _MARKS[decimal]
        digits = pc.replace_substring(pc.ascii_ltrim(cells.select(usual).text, "Rp. "), group, "")
        values[usual] = pc.replace_substring(digits, point, ".").cast(pa.float64()).to_numpy()
        odd &= ~usual
    if odd.any():
        encoded = cells.text.filter(odd).dictionary_encode()
        distinct = _parse(encoded.dictionary, decimal)
        codes = encoded.indices.to_numpy()
        values[odd] = distinct[codes]
        bad[odd] = (np.isnan(distinct) & ~matches(encoded.dictionary, _NOTHING))[codes]
    bad |= np.isinf(values)
    values[bad] = np.nan
    return values, bad


def parse_number(text: str) -> float:
    """One typed number. Raises `FileError`, also where it can be read in two ways.

    >>> parse_number("Rp 36.000.000,00"), parse_number("4,5")
    (36000000.0, 4.5)
    """
    cells = Cells.of([text.encode(errors="replace").decode()])
    evidence = DecimalEvidence().add(cells)
    if evidence.ambiguous and not evidence.decimal:
        raise FileError(Problem("number_ambiguous", value=text))
    values, _ = parse_numbers(cells, evidence.decimal or "point")
    if np.isnan(values[0]):
        raise FileError(Problem("not_a_number", value=text))
    return float(values[0])


def _is_whole(text: pa.Array) -> Mask:
    return to_mask(pc.ascii_is_decimal(text))


def _bare(text: pa.Array) -> pa.Array:
    """Without currency and decoration, the sign in front, and `juta` as an exponent."""
    if not pc.all(pc.string_is_ascii(text)).as_py():
        # Full-width digits are digits, but a footnote's ¹ is not.
        text = pc.utf8_normalize(pc.replace_substring_regex(text, r"\p{No}", "?"), "NFKC")
        text = pc.replace_substring_regex(text, "[−–]", "-")
    text = pc.replace_substring_regex(pc.ascii_lower(text), rf"^([-+(]?) *(?:{CURRENCY}) *", r"\1")
    decorated = ~matches(text, r"^[\d.,]*$")
    if not decorated.any():
        return text
    rest = text.filter(decorated)
    steps = [
        (rf" *(?:{CURRENCY})(\)?)$", r"\1"),
        (r"(\d)[.,] ?(?:--?|=)(\)?)$", r"\1\2"),
        (r"^\( *(.*?) *\)$|^(.*\d)-$", r"-\1\2"),
        (r"^\+ *|^(-) +", r"\1"),
        *((rf"(\d) *(?:{words})$", rf"\1e{power}") for words, power in _MULTIPLES.items()),
    ]
    for pattern, replacement in steps:
        rest = pc.replace_substring_regex(rest, pattern, replacement)
    return pc.replace_with_mask(text, pa.array(decorated), rest)


def _parse(text: pa.Array, decimal: DecimalMark) -> NDArray[np.float64]:
    point, group = _MARKS[decimal]
    bare = _bare(text)
    valid = matches(bare, _pattern(decimal))
    digits = bare.filter(valid)
    for mark in (group, " ", "'", "’"):
        digits = pc.replace_substring(digits, mark, "")
    values = np.full(len(text), np.nan)
    values[valid] = pc.replace_substring(digits, point, ".").cast(pa.float64()).to_numpy()
    return values

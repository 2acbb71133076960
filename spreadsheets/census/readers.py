"""One reader for each kind of column. It sees every cell, settles the column's convention, and then reads it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spreadsheets.cells import ERROR_CELL, Cells, Mask, matches, to_mask
from spreadsheets.census import headings, words
from spreadsheets.census.assignment import ROUNDED_ID
from spreadsheets.census.fields import CHOICES, PAY, TEXT_LENGTHS, Field
from spreadsheets.census.mapping import Mapping
from spreadsheets.census.preview import Question
from spreadsheets.dates import ORDERS, DateColumn, Order
from spreadsheets.numbers import FOREIGN_CURRENCY, Decimal, DecimalEvidence, parse_numbers
from spreadsheets.problems import Problem

_SAMPLES = 5
_WORDS_LISTED = 100
_EXCEL_DIGITS = 15


class Fault(NamedTuple):
    where: Mask
    code: str
    params: dict[str, Any] = {}


@dataclass
class Read:
    values: Any  # an Arrow array of text, or a NumPy array of dates or amounts
    faults: list[Fault]
    short_year: Mask | None = None


@dataclass
class Clues:
    """What the rest of the sheet says, for a column that doesn't settle its own convention."""

    orders: list[Order] = field(default_factory=lambda: list(ORDERS))
    decimal: Decimal | None = None
    unit: int | None = None


class Reader:
    def __init__(self, name: Field, heading: str) -> None:
        self.field, self.heading = name, heading
        self.samples = Cells.of([])
        self.notes: list[Problem] = []  # how the column was understood
        self.warnings: list[Problem] = []  # those of the notes that a user must not miss
        self.questions: list[Question] = []

    def survey(self, cells: Cells) -> None:
        if len(self.samples) < _SAMPLES:
            more = cells.select(~cells.blank & (np.cumsum(~cells.blank) <= _SAMPLES - len(self.samples)))
            self.samples = Cells(
                pa.concat_arrays([self.samples.text, more.text]), np.append(self.samples.native, more.native)
            )

    def settle(self, mapping: Mapping, clues: Clues) -> None:
        raise NotImplementedError

    def read(self, cells: Cells) -> Read:
        raise NotImplementedError

    def note(self, code: str, *, warn: bool = False, **params: Any) -> None:
        self.notes.append(Problem(code, params, column=self.heading))
        self.warnings += self.notes[-1:] if warn else []

    def ask(self, key: str, value: str | None) -> Question:
        self.questions.append(Question.of(key, Problem(f"ask_{key}", column=self.heading, value=value)))
        return self.questions[-1]


class TextReader(Reader):
    def settle(self, mapping: Mapping, clues: Clues) -> None:
        self.note("read_text")

    def read(self, cells: Cells) -> Read:
        text = cells.text
        if not pc.all(pc.ascii_is_printable(text), min_count=0).as_py():
            text = pc.replace_substring_regex(text, r"[\x00-\x1f\x7f\x{a0}]+", " ")
        limit = TEXT_LENGTHS[self.field]
        return Read(text, [Fault(pc.utf8_length(text).to_numpy() > limit, "text_too_long", {"limit": limit})])


class IdReader(TextReader):
    def __init__(self, name: Field, heading: str) -> None:
        super().__init__(name, heading)
        self.zeros, self.intact = 0, False

    def survey(self, cells: Cells) -> None:
        super().survey(cells)
        if not self.intact and (long := self._too_long_for_excel(cells)).any():
            ends = pc.utf8_slice_codeunits(cells.text.filter(long), _EXCEL_DIGITS)
            self.intact = bool(matches(ends, "[1-9]").any())
            self.zeros += pc.sum(pc.binary_length(ends)).as_py() + 6 * int((long & cells.native).sum())

    def read(self, cells: Cells) -> Read:
        read = super().read(cells)
        if pc.all(pc.ascii_is_decimal(read.values), min_count=0).as_py():
            rounded = np.zeros(len(cells), bool)
        else:
            # An apostrophe before digits, typed to keep them as text, is no part of the id.
            read.values = pc.replace_substring_regex(read.values, r"^['`’‘](\d+)$", r"\1")
            rounded = matches(read.values, f"{ROUNDED_ID}|{ERROR_CELL}")
        # Excel turns every digit after the fifteenth to 0. Six of them, and no other, are no coincidence.
        if self.zeros >= 6 and not self.intact:
            rounded |= self._too_long_for_excel(cells)
        return Read(read.values, [*read.faults, Fault(rounded, "id_rounded")])

    def _too_long_for_excel(self, cells: Cells) -> Mask:
        digits = to_mask(pc.ascii_is_decimal(cells.text))
        return digits & (pc.binary_length(cells.text).to_numpy() > _EXCEL_DIGITS)


class WordReader(Reader):
    def __init__(self, name: Field, heading: str) -> None:
        super().__init__(name, heading)
        self.seen: dict[str, None] = {}
        self.told: dict[str, str | None] = {}

    def survey(self, cells: Cells) -> None:
        super().survey(cells)
        if len(self.seen) < _WORDS_LISTED:
            self.seen |= dict.fromkeys(filter(words.key_of, pc.unique(cells.text)[:_WORDS_LISTED].to_pylist()))

    def settle(self, mapping: Mapping, clues: Clues) -> None:
        told = {words.key_of(word): meaning for word, meaning in mapping.words.get(self.field, {}).items()}
        if self.field == "sex":
            self._settle_sex(mapping, told)
        self.told |= told
        self.note("read_words")

    def _settle_sex(self, mapping: Mapping, told: dict[str, str]) -> None:
        if any(words.key_of(word) == "0" for word in self.seen):
            self.told["1"] = None  # beside 0 it may be either
        unsure = [
            word for word in self.seen if words.meaning_of("sex", word) == words.P and words.key_of(word) not in told
        ]
        if unsure:
            meaning = words.meaning_of_p(self.seen, self.heading) or mapping.sex_p
            self.told |= dict.fromkeys(map(words.key_of, unsure), meaning)
            if meaning is None:
                self.ask("sex_p", unsure[0])

    def meaning(self, word: str) -> str | None:
        """ "" for a blank, and None for a word that is not known."""
        key = words.key_of(word)
        meaning = self.told.get(key, words.meaning_of(self.field, word)) if key else ""
        return None if meaning == words.P else meaning

    def read(self, cells: Cells) -> Read:
        text = cells.text.dictionary_encode()
        meanings = pa.array(map(self.meaning, text.dictionary.to_pylist()), pa.string()).take(text.indices)
        unknown = to_mask(meanings.is_null())
        params = {"choices": ", ".join(CHOICES[self.field]), "field": self.field}
        return Read(meanings.fill_null(""), [Fault(unknown, "word_unknown", params)])


class FigureReader(Reader):
    """A lookup that finds no pension or no exit date leaves #N/A. That is a blank, and other errors are faults."""

    not_available = 0

    def survey(self, cells: Cells) -> None:
        super().survey(cells)
        self.not_available += int(self.is_not_available(cells).sum())

    def settle(self, mapping: Mapping, clues: Clues) -> None:
        if self.not_available:
            self.note("read_not_available", warn=True, count=self.not_available)

    def is_not_available(self, cells: Cells) -> Mask:
        return to_mask(pc.equal(cells.text, "#N/A"))


class DateReader(FigureReader):
    def __init__(self, name: Field, heading: str, column: DateColumn) -> None:
        super().__init__(name, heading)
        self.column = column
        self.order: Order = "dmy"
        self.swap = False

    def survey(self, cells: Cells) -> None:
        super().survey(cells)
        self.column.add(cells)

    def settle(self, mapping: Mapping, clues: Clues) -> None:
        super().settle(mapping, clues)
        orders = self.column.orders
        for clue in ([mapping.dates], [headings.order_of(self.heading)], clues.orders):
            orders = [order for order in orders if order in clue] or orders
        self.order = orders[0]
        if doubt := self.column.doubt(orders):
            self.ask("dates", doubt).choices = list(orders)
        elif len(self.column.orders) < len(ORDERS) or self.column.doubt(ORDERS):
            self.note(f"read_{self.order}")
            if mapping.dates and mapping.dates not in self.column.orders:
                self.note("answer_overruled", warn=True, answer=mapping.dates)
        else:
            self.note("read_dates")
        if self.column.short_years:
            self.note("read_short_years", first=self.column.latest_year - 99, last=self.column.latest_year)
        if self.column.swapped and mapping.swapped_dates is None:
            self.ask("swapped_dates", self.column.swapped)
        elif self.column.swapped and mapping.swapped_dates == "yes":
            self.swap = True
            self.note("read_swapped", warn=True)

    def read(self, cells: Cells) -> Read:
        dates = self.column.parse(cells, self.order, swap=self.swap)
        bad = dates.bad & ~dates.other_order & ~self.is_not_available(cells)
        faults = [Fault(bad, "not_a_date"), Fault(dates.other_order, "date_other_order")]
        return Read(dates.values, faults, dates.short_year)


class AmountReader(FigureReader):
    def __init__(self, name: Field, heading: str) -> None:
        super().__init__(name, heading)
        self.evidence = DecimalEvidence()
        self.first: str | None = None  # the first amount above zero
        self.decimal: Decimal = "point"
        self.factor = 1

    def survey(self, cells: Cells) -> None:
        super().survey(cells)
        self.evidence.add(cells)
        if self.first is None and (positive := matches(cells.text, "[1-9]")).any():
            self.first = cells[int(positive.argmax())]

    def settle(self, mapping: Mapping, clues: Clues) -> None:
        super().settle(mapping, clues)
        decimal = self.evidence.decimal or (self.evidence.ambiguous and (mapping.decimal or clues.decimal))
        if decimal:
            self.decimal = decimal
            self.note(f"read_{decimal}")
        elif self.evidence.ambiguous:
            self.ask("decimal", self.evidence.ambiguous)
        self.factor = mapping.unit or headings.unit_of(self.heading) or clues.unit or 1
        if self.factor > 1:
            self.note("read_thousands" if self.factor == 1_000 else "read_millions", warn=True)
        if self.evidence.foreign and not self.evidence.rupiah:
            self.note("read_foreign", warn=True, example=self.evidence.foreign[:40])
        if self.field in PAY and self.first:
            self._settle_period(mapping)

    def _settle_period(self, mapping: Mapping) -> None:
        told = {heading.casefold(): period for heading, period in mapping.periods.items()}
        period = told.get(self.heading.casefold()) or headings.period_of(self.heading) or mapping.pay
        if period is None:
            self.ask("pay", self.first)
        else:
            self.factor *= 12 if period == "monthly" else 1
            self.note(f"read_{period}")

    def read(self, cells: Cells) -> Read:
        values, bad = parse_numbers(cells, self.decimal)
        bad &= ~self.is_not_available(cells)
        other = bad.copy()
        if bad.any():
            other[bad] = ~parse_numbers(cells.select(bad), "comma" if self.decimal == "point" else "point")[1]
        with np.errstate(over="ignore"):
            values *= self.factor
        faults = [Fault(bad & ~other, "not_a_number"), Fault(other, "number_other_mark")]
        if self.evidence.foreign and self.evidence.rupiah:
            faults.append(Fault(matches(cells.text, FOREIGN_CURRENCY) & ~bad, "other_currency"))
        return Read(values, faults)

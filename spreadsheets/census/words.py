"""The words for sex, status and reason for leaving, in Indonesian and English."""

import re
import unicodedata
from collections.abc import Collection

from spreadsheets.cells import NOTHING
from spreadsheets.census.fields import Field

# P is pria (male) beside W, and perempuan (female) beside L.
P = "p"
_BESIDE_FEMALE_P = {"l", "lk", "laki", "lakilaki", "laki2", "lelaki"}
_BESIDE_MALE_P = {"w", "wn", "wanita"}

_DEATH = "meninggal meninggaldunia md wafat kematian mati tewas death died dead deceased deathinservice"
_WITHDRAWAL = (
    "keluar berhenti berhentibekerja diberhentikan phk resign resigned resignation mengundurkandiri undurdiri "
    "pengundurandiri habiskontrak kontrakhabis kontrakberakhir terminated termination withdrawal withdrawn withdrew "
    "left leaver exited quit dismissed dismissal redundancy redundant layoff endofcontract"
)
_RETIREMENT = (
    "pensiun pensiunnormal pensiundipercepat pensiundini purnabakti purnatugas retired retiree retirement "
    "normalretirement earlyretirement normal dipercepat"
)
_DISABILITY = "cacat cacad pensiuncacat cacattetap cacattotal disabilitas disabled disability invalidity illhealth"
_CONTRACTS = "tetap kontrak permanent contract pkwt pkwtt pns cpns pppk percobaan probation"
_VOCABULARY: dict[Field, dict[str, str]] = {
    "sex": {
        "male": f"{' '.join(_BESIDE_FEMALE_P)} pria m male man men 1 01",
        "female": f"{' '.join(_BESIDE_MALE_P)} perempuan prp f female woman women 2 02",
        P: "p pr",
    },
    "status": {
        "active": "aktif aktip active actives a bekerja masihbekerja employed inservice aktifbekerja cuti mpp "
        f"{_CONTRACTS}",
        "deferred": "tunda ditunda tertunda pensiunditunda pensiuntunda deferred deferreds deferredpensioner "
        "deferredvested vestedterminated terminatedvested vested preserved",
        "pensioner": f"{_RETIREMENT} pensiunan penerimapensiun pensioner pensioners retirees inpayment annuitant",
        "disabled": f"{_DISABILITY} pensiunancacat disabledpensioner disabilitypensioner disabilityretiree "
        "disabledretiree disabilitypension disabilityretirement illhealthretirement",
        "survivor": "janda duda jandaduda dudajanda pensiunjanda pensiunduda pensiunjandaduda warakawuri survivor "
        "pensiunanjanda pensiunanduda survivors widows widow widower widowwidower spouse survivingspouse beneficiary "
        "ahliwaris survivorpension spousepension",
        # Read as an active member's exit, which needs its date.
        "death": _DEATH,
        "withdrawal": _WITHDRAWAL,
    },
    "exit_reason": {"retirement": _RETIREMENT, "death": _DEATH, "disability": _DISABILITY, "withdrawal": _WITHDRAWAL},
}
_MEANINGS = {
    field: {word: meaning for meaning, words in meanings.items() for word in words.split()}
    for field, meanings in _VOCABULARY.items()
}
_MARITAL = re.compile(
    r"(belum|tidak|sudah)?(kawin|menikah|nikah)|lajang|cerai.*|married|single|divorced|widowed|(tk|k|ki)\d?"
)


def key_of(word: str) -> str:
    """A word without its case, accents, spaces and punctuation; "" for one that stands for nothing."""
    word = unicodedata.normalize("NFKD", word).casefold()
    return "" if re.fullmatch(NOTHING, word) else re.sub(r"[\W_]", "", word.removesuffix(".0")) or word


def meaning_of(field: Field, word: str) -> str | None:
    """None for a word that is not known."""
    key = key_of(word)
    bare = re.sub(r"^\d+(?=[a-z]{3})|peserta|karyawan|pegawai|members?|employees?|participants?", "", key)
    known = _MEANINGS[field]
    return known.get(key) or (known.get(bare) if len(bare) > 1 else None) or _meaning_said_twice(field, word)


def _meaning_said_twice(field: Field, word: str) -> str | None:
    """A code with its word, or two languages: `P (Perempuan)`, `Aktif / Active`."""
    meanings = {_MEANINGS[field].get(key) for key in map(key_of, re.split(r"[(/=:]| - ", word)) if key} - {P}
    return meanings.pop() if len(meanings) == 1 else None


def meaning_of_p(words: Collection[str], heading: str) -> str | None:
    """What the rest of the column says that P means, or failing that a heading such as L/P."""
    for keys in ({key_of(word) for word in words}, set(re.findall(r"[a-z]+", heading.lower()))):
        female, male = keys & _BESIDE_FEMALE_P, keys & _BESIDE_MALE_P
        if female or male:
            return None if female and male else "female" if female else "male"
        if keys - {"", "p", "pr"} and keys <= {*_MEANINGS["sex"], ""}:
            break
    return None


def legend(field: Field, heading: str) -> dict[str, str | None]:
    """The codes that a heading such as `JK (1 = P, 2 = L)` explains."""
    pairs = dict(re.findall(r"(\d) *[=:] *([^\W\d][\w-]*)", heading))
    pairs = pairs or {code: word for word, code in re.findall(r"([^\W\d][\w-]*) *= *(\d)", heading)}
    meanings = {code: meaning_of(field, word) for code, word in pairs.items()}
    return {code: meaning_of_p(pairs.values(), "") if each == P else each for code, each in meanings.items()}


def are_marital(words: Collection[str]) -> bool:
    """Payrolls use Status for Kawin, Janda and TK/0 as well, and a widow at work is no survivor."""
    in_service = any(meaning_of("status", word) in {"active", "pensioner"} for word in words)
    return not in_service and any(_MARITAL.fullmatch(key_of(word)) for word in words)


def are_contracts(words: Collection[str]) -> bool:
    """Tetap and Kontrak mean active only if no other column says who has retired."""
    meant = {key_of(word) for word in words} - {""}
    return bool(meant) and all(re.sub("karyawan|pegawai", "", key) in _CONTRACTS.split() for key in meant)


def status_of_section(title: str) -> str | None:
    """The status that a sheet's name or a line such as `B. Peserta pensiunan` gives the rows below it."""
    words = re.sub(r"(?i)^\w{1,3}[.)] +|\b(daftar|data|kelompok|list|of|status|\d+)\b", "", title)
    meaning = meaning_of("status", words) if len(key_of(words)) > 3 else None
    return None if meaning in {"death", "withdrawal"} else meaning

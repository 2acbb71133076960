"""What a column's heading says, in Indonesian or English: its field, its period, its unit, its order of dates."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from spreadsheets.census.fields import AMOUNTS, PAY, Field
from spreadsheets.census.mapping import Period
from spreadsheets.dates import MONTH_NAMES, Order

_WHO = "(peserta|karyawan|kary|pegawai|peg|pekerja|anggota|employees?|emp|ee|members?|participants?|staff|personnel)"
_NUMBER = "(no|nomor|nomer|nmr|number|num|nr|id|kode|kd|code|ref)"
_DATE = "(tanggal|tgl|tg|tmt|date|dateof|dt)"
_SALARY = "(gaji|gaj|gj|upah|penghasilan|pendapatan|salary|salaries|sal|wages?|pay|earnings|compensation|income)"
_KIND = "(pokok|dasar|tetap|kotor|bruto|total|jumlah|basic|base|gross|fixed|rate|amount)"
_NET = "(bersih|nett?o?)"
_SO_FAR = "(total|jumlah|jml|akumulasi|akum|kumulatif|cumulative|accumulated|sum(of)?)"
_ANY_SALARY = f"(phdp|pensionable{_SALARY}|{_SALARY}(pokok)?)"
_PENSION = "(pensiun|pension|manfaat(pensiun)?|uangpensiun|gajipensiun|(pension)?benefit|annuity|anuitas|mp|penpok)"


def _dated(event: str) -> str:
    return f"{_DATE}?({event}){_DATE}?"


# Matched against a whole heading without its spaces. Of two columns for one field, the earlier pattern's is read.
_KNOWN: dict[Field, Sequence[str]] = {
    "id": [
        f"id|{_NUMBER}(induk)?(ke)?(peserta(an)?|anggota|member(ship)?|participant)|(member(ship)?|participant){_NUMBER}",
        f"{_NUMBER}?(nip(baru|18)?|npk|npp|nrp|nipp|nup|nrk|nopeg|nopek|nopes|notas)|{_NUMBER}induk"
        f"|{_NUMBER}(induk|pokok)?{_WHO}|({_WHO}|payroll|badge|person){_NUMBER}",
        f"{_NUMBER}?(nik|niplama|nopen|reg(ister|istrasi)?|badge)|{_NUMBER}pensiun(an)?",
        f"{_NUMBER}?(ktp|nikktp|indukkependudukan|identitas)|nationalid|ssn",
    ],
    "name": ["nama(lengkap)?|nm|(full)?name"],
    "sex": ["(kd|kode)?(jenis|jns|jen|j)?(kelamin|klmn?)|(kd|kode)?(jenkel|jnskel|jkel|jk|sex|gender|seks)|lp|pw|mf"],
    "birth_date": [_dated("lahir|lhr|kelahiran|birth|born|birthday") + "|dob|ttl|tempat(dan)?(tanggal|tgl)lahir"],
    "hire_date": [
        _dated(
            "(mulai|masuk|awal)(be)?kerja|masuk|msk|(be)?kerja|(mulai)?(ber)?gabung|mulaidinas|diterima|rekrut"
            "|hired?|hiring|join(ed|ing)?|employ(ed|ment)(start)?|servicestart|startof(service|employment)"
        )
        + "|tmk|tmb|doh|doj",
        _dated("mulai|start(ed)?|entry|commence(d|ment)|service|cpns") + "|tmt|doe",
        _dated("pengangkatan|diangkat|angkat|tetap|pns|permanent|appointment")
        + f"|{_DATE}(mulai|masuk|menjadi|jadi)?(kepesertaan|peserta)|(membership|participation)date",
    ],
    "status": [
        "(status|sts|stat)(kepesertaan|peserta|pensiun|aktif|keaktifan)|(member(ship)?|participant)status",
        "(kd|kode)?(status|sts|stat)(code)?",
        f"(status|sts)({_WHO}|kepegawaian|kerja)|({_WHO}|employment)status|jenis(peserta|pensiun)|membertype",
    ],
    "annual_salary": [
        f"phdp|{_SALARY}dasarpensiun(phdp)?|pensionable{_SALARY}",
        f"{_KIND}*{_SALARY}{_KIND}*|gapok|gp|basic",
        f"{_KIND}*({_NET}{_SALARY}|{_SALARY}{_NET})|thp|takehomepay",
    ],
    "annual_pension": [
        f"(besar(nya)?|nilai|{_KIND})?{_PENSION}(inpayment|{_KIND})?",
        f"{_NET}{_PENSION}|{_PENSION}{_NET}",
    ],
    "group": [
        "group|grup|kelompok",
        "unit(kerja|bisnis)?|divisi(on)?|dep(t|artemen|artment)|bagian|cabang|branch|businessunit|satker|mitra(pendiri)?",
    ],
    "past_salary_total": [
        f"{_SO_FAR}?(past|career){_ANY_SALARY}(total|sum|todate)?|{_SO_FAR}{_ANY_SALARY}((masa)?(lalu|lampau)|todate)"
        f"|{_ANY_SALARY}(masalalu|kumulatif)|(akumulasi|akum|cumulative|accumulated){_ANY_SALARY}"
    ],
    "contributions": [
        f"(contributions|{_SO_FAR}{_WHO}?contributions?)((with|plus|and)?(interest|returns)|todate|paid)?"
        "|contributions?(balance|account)|iuran(terkumpul|terakumulasi|kumulatif)"
        f"|(akumulasi|akum|saldo|himpunan)iuran{_WHO}?((dan|dengan|beserta|plus)?(hasil)?(pengembangan(nya)?|bunga))?",
        f"(total|jumlah|jml)iuran{_WHO}",
    ],
    "exit_date": [
        _dated(
            "keluar|berhenti(kerja|bekerja)?|pemberhentian|phk|resign(ed|ation)?|terminasi|nonaktif|exit"
            "|terminat(ed|ion)|term|leaving|left|separation|withdrawal|(peng|meng)?undur(an|kan)?diri"
            "|endof(service|employment)|(service|employment)end"
        )
        + "|leavedate|lastworkingda(y|te)|dot|dol",
    ],
    "exit_reason": [
        "(alasan|sebab|jenis|penyebab|ket(erangan)?)(keluar|berhenti|phk|terminasi)"
        "|(exit|termination|term|leaving|separation)(reason|type|cause)|(reason|cause)(for|of)(exit|leaving|termination)"
    ],
}
# Searched for in any other heading. Such a column is read only if its values are of the right kind.
_LIKELY: dict[Field, str] = {
    "birth_date": "lahir|lhr|birth|dob",
    "exit_date": "(?<!di)keluar(?!sk|ga)|berhenti|resign|terminat|exit|leaving",
    "hire_date": "masuk|hire|join|mulai.*kerja|employ.*(date|start|since)|(date|start).*employ|kerjasejak",
    "sex": "kelamin|gender|sex",
    "annual_salary": "gaji|gapok|upah|phdp|salary|wage|pensionable",
    "annual_pension": "pensiun|pension",
    "id": f"^(nip|npk|nrp)|({_WHO}|person|unique|record|user)id|identification{_NUMBER}$|^identifier$",
}
LIKELY = 10
ROW_NUMBER = 20

_SOMEONE_ELSE = re.compile(r"pasangan|ist[e]?ri|suami|spouse|wife|husband|\banak|child|waris|beneficiar|\bibu|atasan")
# Words that make a heading with salary or pension in it something other than today's pay.
_SOMETHING_ELSE = re.compile(
    r"\bke ?1[34]|13 ?th|naik|increase|growth|grade|\bgol|lalu|sebelum|previous|prior|last year|awal|starting"
    r"|potong|iuran|contrib|premi|usia|umur|\bage\b|\bdana\b|\bfund|tunj|allowance|rapel|bonus|proyeksi|project"
    r"|estim|faktor|factor|persen|percent|%|minggu|week|hari|daily|\bday|hour|\bjam\b|sekaligus|lump|masa|sisa"
    r"|\bno\b|tahun pensiun|tgl|tanggal|tmt|\bdate|rekening|account|pajak|pph|\btax|lembur|overtime|bpjs|\bthr\b"
    r"|triwulan|kuartal|quarter|semester|fortnight"
)
_MONTHLY = re.compile(r"(?<!12 )bulan|bln|(?<!12 )month|\bmth|\bp ?c? ?m$|\bmo$")
_ANNUAL = re.compile(
    r"tahunan|(per|se|/|1) ?(tahun|thn|th\b)|(tahun|thn)$|annu(al|m)|yearly"
    r"|(per|/|a) ?(year|yr)|\bp ?a$|12 (bulan|month)"
)
_OTHER_PERIOD = re.compile(
    r"\b(semi|bi|tri|half|dwi) ?(month|annu|year|bulan)|(rata|aver|avg).*12"
    r"|\b(?!12? )\d\d? (bulan|bln|month|tahun|year)"
)
_UNITS = {
    1_000: r"(?<!\d )\b(ribu(an)?|rb|thousands?)\b|(?<![\d.,])(1[.,]?)?000s?\b(?![.,]\d)",
    1_000_000: r"(?<!\d )\b(juta(an)?|jt|millions?)\b|(?<![\d.,])000[.,]?000\b",
}
# What may stand beside the name of an amount without changing which amount it is.
_QUALIFIERS = re.compile(
    r"(per|se|dise)?(bulan|bln|tahun|thn)(an|kan)?|(per)?(month|year|annum|annual)(ly|i[sz]ed)?|terakhir|saat ?ini"
    r"|sekarang|current|latest|rupiah|\b(rp|idr|usd|dalam|in|per|th|p ?a|p ?m|ribu(an)?|juta(an)?|thousands?|millions?"
    rf"|rb|jt|{'|'.join(' '.join(MONTH_NAMES).split())})\b|\d+s?\b"
)


class Match(NamedTuple):
    field: Field
    rank: int  # the lower, the surer


_PATTERNS = [
    (re.compile(f"{_WHO}?({pattern}){_WHO}?"), Match(field, rank))
    for field, patterns in _KNOWN.items()
    for rank, pattern in enumerate(patterns)
]


def _words(text: str) -> str:
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text[:200]))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-zA-Z])(?=\d)", " ", text)
    return " ".join(re.findall(r"[^\W_]+|[/%]", text.lower().replace("#", " no ")))


@lru_cache(maxsize=4096)
def recognise(*lines: str) -> Match | None:
    """The field of a heading, which may be written over several rows or in two languages."""
    words = _words(" ".join(lines))
    if not re.search("[a-z]", words) or is_of_someone_else(words):
        return None
    if is_salary_or_pension(words):
        return Match("annual_salary", 1)
    if found := _known(words):
        return found
    other_amount = _SOMETHING_ELSE.search(words)
    for part in (part for line in reversed(lines) for part in re.split(r"[/()\[\]\n|:]| - ", line[:200])):
        if _words(part) != words and (found := _known(_words(part))) and not (other_amount and found.field in PAY):
            return found
    compact = re.sub(r"\W", "", words)
    for field, pattern in _LIKELY.items():
        if len(compact) <= 50 and re.search(pattern, compact) and not (other_amount and field in AMOUNTS):
            return Match(field, LIKELY)
    return Match("id", ROW_NUMBER) if re.fullmatch(f"{_NUMBER}(urut)?", compact) else None


def _known(words: str) -> Match | None:
    compact, amount = (re.sub(r"\W", "", text) for text in (words, _QUALIFIERS.sub("", words)))
    for pattern, match in _PATTERNS:
        if pattern.fullmatch(amount if match.field in AMOUNTS else compact):
            # A month's contribution is not the contributions so far.
            return None if match.field in AMOUNTS and match.field not in PAY and period_of(words) else match
    return None


def is_of_someone_else(heading: str) -> bool:
    return bool(_SOMEONE_ELSE.search(heading.lower()))


def is_salary_or_pension(heading: str) -> bool:
    """`Gaji / Pensiun` holds the one or the other, by status."""
    either = r"(gaji|phdp|upah|salary)( \w+)? (/|atau|or) (manfaat|pensiun|pension|mp)\b"
    return bool(re.search(either, _words(heading)))


def is_allowance(heading: str) -> bool:
    return bool(re.search("tunj|allowance", heading.lower()))


def period_of(heading: str) -> Period | None:
    """`Gaji tahun 2025` is the salary in that year, and may well be monthly."""
    words = _words(heading)
    monthly, annual = _MONTHLY.search(words), _ANNUAL.search(re.sub(r"\b(per )?(tahun|thn|th) (19|20)\d\d", "", words))
    if bool(monthly) == bool(annual) or _OTHER_PERIOD.search(words):
        return None
    return "monthly" if monthly else "annual"


def unit_of(heading: str) -> int | None:
    text = re.sub(r"(?<=[a-z])(?=\d)|_", " ", heading.lower())
    return next((unit for unit, pattern in reversed(_UNITS.items()) if re.search(pattern, text)), None)


def unit_in_title(text: str) -> int | None:
    """From a line such as `(dalam ribuan rupiah)`, but not from `upah di atas Rp 5 juta`."""
    stated = re.search(r"(?i)\b(?:dalam|dlm|in|satuan|rp|idr)\b[ .:'’]*(?:rp\b[ .]*|idr )?([a-z]+|0[0.,]+s?)", text)
    return stated and (unit_of(stated[1]) or unit_in_title(text[stated.start() + 2 :]))


def period_in_title(text: str) -> Period | None:
    """From `dalam rupiah per bulan`, but not from `dalam rupiah, per bulan Desember`, which gives the date."""
    stated = re.search(r"\b(?:rupiah|rp|idr|amounts(?: are)?) ((?:per |/ |se)?[a-z]+)$", _words(text))
    return period_of(stated[1]) if stated else None


def order_of(heading: str) -> Order | None:
    """From a pattern such as `dd/mm/yyyy` or `hh-bb-tttt`."""
    text = heading.lower()
    patterns: dict[Order, str] = {
        "ymd": r"yy\W?mm\W?dd",
        "dmy": r"dd\W?mm\W?yy|\bd/m/y|(hh|tt)\Wbb\Wtt|tgl\Wbln\Wthn?|\+.*(bln|bulan|month).*\+.*(thn|tahun|year)",
        "mdy": r"mm\W?dd\W?yy|\bm/d/y",
    }
    return next((order for order, pattern in patterns.items() if re.search(pattern, text)), None)

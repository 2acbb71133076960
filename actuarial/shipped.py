"""The tables that come with Purna. Their rates are the CSV files under tables/."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from actuarial.translation import N_


@dataclass(frozen=True)
class ShippedTable:
    """`caveat` is English; `translate` gives it in another language."""

    name: str
    title: str
    publisher: str
    caveat: str
    kind: Literal["mortality", "merit"] = "mortality"

    def rates(self) -> dict[str, Any]:
        """The table as a valuation file has it inline."""
        (by, *headings), *rows = _rows(self.name)
        columns = {heading: [float(row[place]) for row in rows] for place, heading in enumerate(headings, start=1)}
        return {"name": self.name, "by": by, "first": int(rows[0][0]), **columns}


@cache
def _rows(name: str) -> list[list[str]]:
    with (Path(__file__).parent / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


_SOA = "Society of Actuaries"

SHIPPED_TABLES = {
    table.name: table
    for table in (
        ShippedTable(
            "tmi-2019",
            "Tabel Mortalita Indonesia IV (2019)",
            "AAJI, PAI",
            N_("Copied from Wardah (2024), appendix 1. It equals two other copies."),
        ),
        ShippedTable(
            "tmi-2011",
            "Tabel Mortalita Indonesia III (2011)",
            "AAJI, PAI",
            N_("Two public copies agree. It gives the lives printed by Izzati and Kartikasari (2022)."),
        ),
        ShippedTable(
            "tmpi-2023",
            "Tabel Mortalitas Penduduk Indonesia (2023)",
            "BPJS Kesehatan, PAI, ITB",
            N_("Two public copies agree. It gives the lives printed by Auliya et al. (2025)."),
        ),
        ShippedTable(
            "taspen-2012",
            "Tabel Mortalita Taspen 2012",
            "PT Taspen",
            N_("Copied from Sandy (2017), appendix 2. Ages 0 to 56 only, so it can't value a pension."),
        ),
        ShippedTable(
            "tmi-1999",
            "Tabel Mortalita Indonesia II (1999)",
            "PAI",
            N_("SOA tables 50013 and 50014, read from pymort 2.0.1. One copy only."),
        ),
        ShippedTable(
            "gam-1971", "1971 Group Annuity Mortality", _SOA, N_("SOA tables 818 and 817, read from pymort 2.0.1.")
        ),
        ShippedTable(
            "gam-1983", "1983 Group Annuity Mortality", _SOA, N_("SOA tables 826 and 825, read from pymort 2.0.1.")
        ),
        ShippedTable(
            "annuity-1949", "a-1949 with extension", _SOA, N_("SOA tables 808 and 807, read from pymort 2.0.1.")
        ),
        ShippedTable(
            "cso-1958",
            "1958 Commissioners Standard Ordinary",
            _SOA,
            N_("SOA tables 5 and 6, by age nearest birthday, read from pymort 2.0.1."),
        ),
        ShippedTable(
            "cso-1980",
            "1980 Commissioners Standard Ordinary",
            _SOA,
            N_("SOA tables 42 and 36, by age nearest birthday, read from pymort 2.0.1."),
        ),
        ShippedTable(
            "sult",
            "Standard Ultimate Life Table",
            _SOA,
            N_("Computed from Makeham's law with A = 0.00022, B = 0.0000027 and c = 1.124."),
        ),
        ShippedTable(
            "winklevoss-merit",
            "Winklevoss merit salary scale",
            "Winklevoss (1993)",
            N_("Copied from Wardah (2024), table 2.1, and indexed by years of service as that study uses it."),
            kind="merit",
        ),
    )
}

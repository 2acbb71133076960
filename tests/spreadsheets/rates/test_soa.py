import csv
import io
import os
import zipfile
from pathlib import Path

import pytest

from actuarial.shipped import SHIPPED_TABLES
from spreadsheets.rates import FILE_BYTES, find_parts
from tests.spreadsheets.rates.files import asked, export_rows, faults, notes, read, workbook, xtbml

REAL_FILES = Path(os.environ.get("PURNA_SOA_FILES", ""))
RATES = {60: 0.01, 61: 0.02, 62: 1}
BY_AGE, SELECT = (["Age"], RATES), (["Age", "Duration"], {60: 0.001, 61: 0.002})


def as_csv(*content):
    text = io.StringIO()
    csv.writer(text).writerows(export_rows(*content))
    return text.getvalue().encode("cp1252")


@pytest.fixture(
    params=[xtbml, as_csv, lambda *content: workbook(Sheet1=export_rows(*content))], ids=["xml", "csv", "xlsx"]
)
def export(request):
    return request.param


def test_one_table(export):
    table = read(export("Annuitant Mortality", BY_AGE))
    assert (table.title, table.kind, table.by, dict(table.rows())) == ("Example – Male", "mortality", "age", RATES)
    assert list(table.columns) == ["male"]
    assert table.source.startswith("SOA 1")


def test_a_select_table_offers_its_ultimate_rates(export):
    content = export("Insured Lives Mortality", SELECT, BY_AGE)
    assert dict(read(content).rows()) == dict(read(content, part=2).rows()) == RATES
    assert "ultimate" in notes(read(content))
    assert faults(content, part=1) == [("select_rates", None)]


def test_the_user_picks_one_of_several(export):
    content = export("Termination Voluntary", BY_AGE, (["Duration"], {1: 0.2, 2: 0.1}))
    assert asked(content) == "part"
    table = read(content, part=2)
    assert (table.kind, table.by, dict(table.rows())) == ("exit", "service", {1: 0.2, 2: 0.1})
    assert "starts_late" in notes(table)


def test_an_improvement_scale_is_named(export):
    assert read(export("Projection Scale", (["Age"], {60: 0.01, 61: -0.002})), kind="mortality").kind == "improvement"
    assert faults(export("Projection Scale", (["Age", "Year"], {60: 0.01}))) == [("improvement", None)]


def test_a_life_table_holds_lives():
    assert read(xtbml("Life Table", (["Age"], {0: 10000, 1: 5000, 2: 0}))).columns["male"] == [0.5, 1]


def test_what_cannot_be_used_is_refused():
    assert faults(xtbml("Generational Mortality", (["Age", "Year"], RATES))) == [("two_way", None)]
    assert faults(xtbml("Claim Termination", (["Month"], RATES))) == [("two_way", None)]
    assert faults(xtbml("Annuitant Mortality", BY_AGE, scaling=3)) == [("scaled", None)]
    assert faults(xtbml("Annuitant Mortality", BY_AGE)[:-20]) == [("xml_damaged", 2)]
    assert faults("<XTbML/>") == [("no_table", None)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("entity", ['"ha"', 'SYSTEM "missing.txt"'])
def test_entities_are_refused(entity, encoding):
    text = f"<!DOCTYPE XTbML [<!ENTITY a {entity}>]><XTbML>&a;</XTbML>"
    assert faults(text.encode(encoding)) == [("file_entities", None)]


def test_limits():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(11 * FILE_BYTES))
    assert faults(packed.getvalue()) == [("file_unpacks_too_large", None)]
    assert faults(b"1" * (FILE_BYTES + 1)) == [("file_too_large", None)]
    assert faults("x,x,x\n" * 700) == [("too_many_tables", None)]
    assert faults("1,2\n" * 130_000) == [("too_many_cells", None)]
    assert faults("age,qx\n1,0.1\n2,0.1\n" * 201) == [("too_many_tables", None)]


@pytest.mark.skipif(not REAL_FILES.name, reason="set PURNA_SOA_FILES to a folder of the SOA's exports")
class TestRealExports:
    @pytest.mark.parametrize("name", ["t17.csv", "t428.csv", "t818.xlsx"])
    def test_every_format_holds_the_same_table(self, name):
        table, xml = read(REAL_FILES / name), read((REAL_FILES / name).with_suffix(".xml"))
        assert (table.title, table.kind, table.first, table.columns) == (xml.title, xml.kind, xml.first, xml.columns)

    @pytest.mark.parametrize(("name", "shipped"), [("t818.xml", "gam-1971"), ("t50013.xml", "tmi-1999")])
    def test_they_equal_the_shipped_tables(self, name, shipped):
        rates = read(REAL_FILES / name).columns["male"]
        assert rates == SHIPPED_TABLES[shipped].rates()["male"][: len(rates)]
        assert len(rates) > 100

    def test_added_ages_are_kept(self):
        rates = read(REAL_FILES / "t818.xml").columns["male"]
        assert read(REAL_FILES / "t818.xls").columns["male"] == rates + [1] * 10

    def test_kinds_and_parts(self):
        assert [read(REAL_FILES / f"t{n}.xml").kind for n in (17, 1930, 924)] == ["mortality", "exit", "improvement"]
        assert read(REAL_FILES / "t428.xml").first == 15
        assert len(find_parts(REAL_FILES / "t1549.xml")) == 5
        assert next(read(REAL_FILES / "t1549.xml", part=1).rows()) == (18, 0.3964)

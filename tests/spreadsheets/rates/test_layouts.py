import pytest

from spreadsheets.rates import find_parts
from tests.spreadsheets.rates.files import asked, faults, notes, read, workbook

MEN, WOMEN = [0.011, 0.012, 0.013, 0.014], [0.021, 0.022, 0.023, 0.024]


def rows(pattern, places=range(4)):
    return "".join(pattern.format(x=20 + at, m=MEN[at], f=WOMEN[at], n=at + 1) + "\n" for at in places)


PLAIN = rows("{x},{m},{f}")
HALVES = "20,0.011,0.021,{0}22,0.013,0.023\n21,0.012,0.022,{0}23,0.014,0.024\n"
BOTH_SEXES = {
    "plain": "age,male,female\n" + PLAIN,
    "women first": "Usia,Perempuan,Laki-laki\n" + rows("{x},{f},{m}"),
    "ages last": "male,female,age\n" + rows("{m},{f},{x}"),
    "P is female beside L": "Umur,L,P\n" + PLAIN,
    "P is male beside W": "Umur,qx (P),qx (W)\n" + PLAIN,
    "x and y": "x,qx,qy\n" + PLAIN,
    "names from a program": "AGE,qx_m,qx_f\n" + PLAIN,
    "row numbers": "No,Usia (x),Pria,Wanita\n" + rows("{n},{x},{m},{f}"),
    "numbered columns": "Usia,Pria,Wanita\n(1),(2),(3)\n" + PLAIN,
    "numbered without brackets": "Usia,Pria,Wanita\n1,2,3\n" + PLAIN,
    "titles and notes": "Lampiran 1\nTabel Mortalita\n\nUsia,Pria,Wanita\n" + PLAIN + "\nSumber: AAJI,2019\nTotal,1,1",
    "a second heading row": "Usia,Laki-laki,Perempuan\n(x),qx,qx\n" + PLAIN,
    "merged headings": "Usia,Pria,,Wanita,\n,px,qx,px,qx\n" + rows("{x},0.9,{m},0.9,{f}"),
    "groups above the heading": ",Male,,Female,\nAge,lx,qx,lx,qx\n" + rows("{x},1000,{m},1000,{f}"),
    "one heading over both": "Age,Rate of death,\n,Male,Female\n" + PLAIN,
    "a life table": "x,lx pria,dx pria,qx pria,ex pria,qx wanita\n" + rows("{x},9000,12,{m},55.1,{f}"),
    "side by side": "age,male,female,age,male,female\n" + HALVES.format(""),
    "side by side with a gap": "age,male,female,,age,male,female\n" + HALVES.format(","),
    "a block for each sex": "Laki-laki,,,Perempuan,\nx,qx,,x,qx\n" + rows("{x},{m},,{x},{f}"),
    "a title over both blocks": "TMI 2019\nPria,,Wanita,\nx,qx,x,qx\n" + rows("{x},{m},{x},{f}"),
    "sexes above their rates": ",Pria,,Wanita\nx,qx,x,qx\n" + rows("{x},{m},{x},{f}"),
    "one below the other": "TMI\nPria\nx,qx\n" + rows("{x},{m}") + "\nWanita\nx,qx\n" + rows("{x},{f}"),
    "sections under one heading": "x,qx\nPria,\n" + rows("{x},{m}") + "Wanita,\n" + rows("{x},{f}"),
    "a heading on each page": "age,male,female\n"
    + rows("{x},{m},{f}", (0, 1))
    + "Page 2\nage,male,female\n"
    + rows("{x},{m},{f}", (2, 3)),
    "a column for the sex": "sex,age,qx\n" + rows("M,{x},{m}") + rows("F,{x},{f}"),
    "the sexes in turn": "usia,jk,qx\n" + rows("{x},L,{m}\n{x},P,{f}"),
    "across the page": "Age,20,21,22,23\nMale,0.011,0.012,0.013,0.014\nFemale,0.021,0.022,0.023,0.024\n",
    "oldest first": "age,male,female\n" + rows("{x},{m},{f}", (3, 2, 1, 0)),
    "spaces": "Usia Pria Wanita\n" + rows("{x}  {m}  {f}"),
    "an unknown word for age": "Alter,male,female\n" + PLAIN,
    "sexes in the ages' headings": "Usia pria,qx,Usia wanita,qx\n" + rows("{x},{m},{x},{f}"),
    "intervals of a year": "Age,Male,Female\n" + rows("{x}–2{n},{m},{f}"),
    "a blank heading for age": ",male,female\n" + PLAIN,
    "an index from a program": ",age,male,female\n" + rows("{n},{x},{m},{f}"),
}


@pytest.mark.parametrize("text", BOTH_SEXES.values(), ids=BOTH_SEXES)
def test_every_layout_gives_the_same_table(text):
    table = read(text)
    assert (table.first, table.columns) == (20, {"male": MEN, "female": WOMEN})


def test_a_sheet_for_each_sex_is_one_table():
    men, women = ([["Usia", "qx"], *enumerate(rates, 20)] for rates in (MEN, WOMEN))
    assert read(workbook(Sampul=[["Laporan"]], Wanita=women, Pria=men)).columns == {"male": MEN, "female": WOMEN}


@pytest.mark.parametrize("text", [rows("{x},{m}"), "20,0.011,22,0.013\n21,0.012,23,0.014\n"])
def test_headings_are_not_needed(text):
    table = read(text)
    assert (table.first, table.columns, table.kind, table.by) == (20, {"all": MEN}, None, None)


SEVERAL = {
    "no headings": PLAIN,
    "two exits": "Age,Withdrawal,Disability\n" + PLAIN,
    "two tables": "Usia,TMI 2011,TMI 2019\n" + PLAIN,
    "stacked": "Resign\nUsia,Tingkat\n" + rows("{x},{m}") + "Cacat\nUsia,Tingkat\n" + rows("{x},{f}"),
    "different tables for the sexes": "Age,GAM 71 male,GAM 83 female\n" + PLAIN,
    "bands of service": "Age,Service 0-4,Service 5+\n" + PLAIN,
}


@pytest.mark.parametrize("text", SEVERAL.values(), ids=SEVERAL)
def test_several_tables_are_parts_to_choose_from(text):
    assert asked(text) == asked(text, part=3) == "part"
    assert [list(read(text, part=number).columns.values()) for number in (1, 2)] == [[MEN], [WOMEN]]
    assert len({part.title for part in find_parts(text.encode())}) == 2


def test_different_exits_are_not_joined_because_their_ages_follow_on():
    text = "Withdrawal\nage,rate\n20,0.1\n21,0.1\nEarly retirement\nage,rate\n22,0.2\n23,0.2\n"
    assert asked(text) == "part"


def test_each_exit_keeps_its_two_sexes():
    table = read("Usia,Cacat,,Resign,\n,L,P,L,P\n" + rows("{x},0.5,0.5,{m},{f}"), part=2)
    assert (table.kind, table.columns) == ("exit", {"male": MEN, "female": WOMEN})


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("[x],q[x],q[x]+1,qx+2,x+2\n" + rows("{x},0.001,0.002,{m},2{n}"), 22),
        ("Issue age,1,2,3,Ultimate\n" + rows("{x},0.001,0.002,0.003,{m}"), 23),
        ("Age,Duration 0,Duration 1,Durations 2+\n" + rows("{x},0.001,0.002,{m}"), 20),
        ("x,q[x],q[x-1]+1,qx\n" + rows("{x},0.001,0.002,{m}"), 20),
    ],
)
def test_a_select_table_gives_its_ultimate_rates_by_attained_age(text, first):
    table = read(text)
    assert (table.first, table.columns) == (first, {"all": MEN})
    assert "ultimate" in notes(table)


def test_what_is_left_out_is_said():
    table = read("x,lx,qx\n20,100,0.1\nsee over\n21,90,0.2\n")
    assert "blank_ends" in notes(read("age,qx\n20,n/a\n21,0.1\n"))
    assert {"Other columns were left out: lx.", "Rows without rates were skipped: 3."} <= {
        note.message() for note in table.notes
    }


def test_every_bad_cell_is_named_at_once():
    text = "age,qx\n2O,0.1\n21,0.1\n22,O.1\n,0.1\n24,#REF!\n25,0.1\nlater,0.1\n"
    assert faults(text) == [("bad_index", 2), ("bad_rate", 4), ("index_missing", 5), ("bad_rate", 6), ("bad_index", 8)]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("age,qx\n20,0.1\n21,0.2\n21,0.3\n", ("index_repeated", 4)),
        ("age,qx\n20,0.1\n21,\n22,0.3\n", ("rate_missing", 3)),
        ("age,qx\n20,0.1\n20.5,0.2\n", ("bad_index", 3)),
        ("age,qx\n20,0.1\n999,0.2\n", ("bad_index", 3)),
        ("age,qx\n20,0.1\n21,-0.2\n", ("rate_range", 3)),
        ("age,qx\n20,0,001\n21,0,002\n", ("split_number", 2)),
        ("age,male,female\n20,0.1,0.2\n21,0,1,0.2\n", ("split_number", 3)),
        ("age,male,female\n20,0.1 a,0.2\n", ("bad_rate", 2)),
        ("name,town\nAni,Solo\n", ("no_table", None)),
        ("age,qx\n", ("no_table", None)),
        ("age,ex\n20,55.1\n21,54.2\n", ("no_table", None)),
    ],
)
def test_faults_name_their_row(text, fault):
    assert faults(text) == [fault]

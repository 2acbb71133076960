import pytest
from click.testing import CliRunner

from purna.cli import main
from tests.spreadsheets.rates.files import xtbml


@pytest.fixture
def table(tmp_path):
    def run(text, *options):
        (tmp_path / "table").write_text(text, "utf-8")
        return CliRunner().invoke(main, ["table", str(tmp_path / "table"), *options], env={"PURNA_LANGUAGE": "en"})

    return run


def test_rates_go_to_the_output_and_notes_apart(table):
    result = table("Usia;Pria (‰);Wanita (‰)\n20;0,05;0,3\n21;1000;0,4\n")
    assert result.stdout == "age,male,female\n20,0.00005,0.0003\n21,1,0.0004\n"
    assert "per thousand" in result.stderr


def test_a_question_names_its_option_and_lists_the_parts(table):
    text = "age,withdrawal,disability\n20,0.1,0.001\n"
    result = table(text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--part N\n  1: withdrawal\n  2: disability" in result.stderr
    assert table(text, "--part", "2").stdout == "age,all\n20,0.001\n"


def test_a_fault_names_its_place(table):
    result = table("age,qx\n20,0.1\n21,abc\n", "--language", "id")
    assert result.exit_code == 2
    assert "Baris 3, kolom “B”" in result.stderr


def test_an_improvement_scale_is_headed_as_one(table):
    result = table(xtbml("Projection Scale", (["Age"], {60: 0.01})))
    assert result.stdout == "age,improvement_male\n60,0.01\n"
    assert "improvement scale" in result.stderr

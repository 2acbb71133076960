import pytest

from tests.processes.base import PURNA, free_port, run


@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("PURNA_URL", "purna.example.org", "PURNA_URL must look like"),
        ("PURNA_URL", "https://example.org/purna", "PURNA_URL must look like"),
        ("DATABASE_URL", "mysql://127.0.0.1/purna", "DATABASE_URL must look like"),
        ("REDIS_URL", "127.0.0.1", "REDIS_URL must look like"),
        ("PURNA_TIME_ZONE", "Asia/Bandung", "Asia/Bandung"),
        ("PURNA_LANGUAGE", "jv", "PURNA_LANGUAGE must be"),
    ],
)
def test_a_setting_that_cannot_work_is_named(tmp_path, name, value, said):
    result = run([*PURNA, "migrate", "--data", tmp_path], **{name: value})
    assert result.returncode == 2
    assert said in result.stderr


def test_a_database_that_does_not_answer_is_named_without_its_password(tmp_path):
    url = f"postgres://purna:hidden@127.0.0.1:{free_port()}/purna"
    result = run([*PURNA, "serve", "--data", tmp_path], DATABASE_URL=url)
    assert result.returncode == 2
    assert "The database can’t be used" in result.stderr
    assert "hidden" not in result.stderr


def test_a_mistyped_folder_is_not_created(tmp_path):
    result = run([*PURNA, "backup", tmp_path / "backup.zip", "--data", tmp_path / "typo"])
    assert "holds no data" in result.stderr
    assert not list(tmp_path.iterdir())

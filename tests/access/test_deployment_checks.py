import secrets
import sys

from tests.processes.base import run


def test_the_production_settings_pass_djangos_checks(tmp_path):
    production = {"PURNA_URL": "https://purna.example.org", "SECRET_KEY": secrets.token_urlsafe(50)}
    result = run([sys.executable, "manage.py", "check", "--deploy"], PURNA_DATA=tmp_path, **production)
    assert "no issues (0 silenced)" in result.stdout, result.stderr

"""schemathesis sends what the OpenAPI schema allows, and what it doesn't, to a server that the test starts."""

import os
import subprocess
import sys

import pytest
import requests

from tests.processes.fixtures import serve

EXAMPLES = os.getenv("PURNA_FUZZ_EXAMPLES", "8")
NEW_TOKEN = """
from accounts import access, models, services
actor = access.Actor.of(models.Membership.objects.filter(role="owner").first(), models.Channel.COMMAND)
services.create_token(actor=actor, name="Row 1, to be revoked")
print(services.create_token(actor=actor, name="Fuzzing")[1])
"""
# What destroys rows comes after what needs them. Last is what can shut the fuzzer out, by requiring a second factor.
SHUTS_OUT = "^organisations_(partial_)?update$"
ROUNDS = [
    ["--exclude-method", "DELETE", "--exclude-operation-id-regex", SHUTS_OUT],
    ["--include-method", "DELETE"],
    ["--include-operation-id-regex", SHUTS_OUT],
]
# A random id is nearly always a 404, and a random ETag a 412. The demo has a row 1 of most kinds.
CONFIGURATION = """
[parameters]
"path.id" = 1
"header.If-Match" = "*"
"""


@pytest.fixture
def unlimited_server(request):
    with serve(request, "--demo", PURNA_USER_REQUESTS_PER_MINUTE=10**6, PURNA_PUBLIC_REQUESTS_PER_MINUTE=10**6) as one:
        yield one


def test_schemathesis_finds_no_server_error(unlimited_server, tmp_path):
    api = f"{unlimited_server.url}/api/v1/"
    authorization = f"Bearer {unlimited_server.shell(NEW_TOKEN)}"
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)

    for selection in ROUNDS:
        assert requests.get(api, headers={"Authorization": authorization}, timeout=60).ok
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{api}schema/", *selection]
        command += ["--header", f"Authorization: {authorization}", "--checks", "not_a_server_error"]
        command += ["--phases", "fuzzing", "--mode", "all", "--max-examples", EXAMPLES, "--seed", "1"]
        command += ["--suppress-health-check", "all", "--no-shrink", "--request-timeout", "120"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0 and "passed" in result.stdout, result.stdout + result.stderr

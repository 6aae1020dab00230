import re
import subprocess
import sys
from itertools import chain
from pathlib import Path

import pytest
from django.core.management import call_command

from tests.releases.test_releases import BACKUPS
from tests.support import town
from tests.support.command import Service, ekijoka
from tests.support.damage import ROUNDS


def test_the_schema_is_valid_openapi_and_describes_every_route(tmp_path, stranger):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    schema = stranger.get("/api/v1/schema/?format=json").json()
    assert {f"/api/v1/{name}/" for name in ("risk", "uploads", "boreholes", "jobs", "editions")} <= set(schema["paths"])
    assert "multipart/form-data" in schema["paths"]["/api/v1/uploads/"]["post"]["requestBody"]["content"]
    assert "tokenAuth" in schema["components"]["securitySchemes"]


@pytest.mark.service
def test_the_api_does_what_its_schema_says(tmp_path):
    """schemathesis makes up requests, valid and not, for our own service on loopback."""
    assert ekijoka("restore", BACKUPS[-1], "--data", tmp_path / "data").returncode == 0
    with Service(tmp_path / "data", EKIJOKA_REQUESTS_A_MINUTE="0") as service:
        token = ekijoka("manage", "--data", service.data, "drf_create_token", town.CLERK).stdout.split()[2]
        (tmp_path / "schema.json").write_bytes(service.content("/api/v1/schema/?format=json"))
        options = {
            "--url": service.url,
            "--header": f"Authorization: Token {token}",
            "--checks": "not_a_server_error,content_type_conformance,response_schema_conformance",
            "--phases": "coverage,fuzzing" if ROUNDS > 1 else "fuzzing",
            "--max-examples": str(8 * ROUNDS),
            "--max-redirects": "0",
            "--seed": "1",
            "--generation-database": "none",
        }
        command = [Path(sys.executable).with_name("schemathesis"), "run", "schema.json", *chain(*options.items())]
        tried = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert re.search(r"\d{3,} generated", tried.stdout)
    assert "Authentication failed" not in tried.stdout
    assert tried.returncode == 0, tried.stdout[-12_000:] + (service.data / "logs/web.log").read_text()[-6000:]

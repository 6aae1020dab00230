from django.core.management import call_command


def test_the_schema_is_valid_openapi_and_describes_every_route(tmp_path, stranger):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    schema = stranger.get("/api/v1/schema/?format=json").json()
    assert {f"/api/v1/{name}/" for name in ("risk", "uploads", "boreholes", "jobs", "editions")} <= set(schema["paths"])
    assert "multipart/form-data" in schema["paths"]["/api/v1/uploads/"]["post"]["requestBody"]["content"]
    assert "tokenAuth" in schema["components"]["securitySchemes"]

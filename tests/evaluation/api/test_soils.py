import pytest

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "changes", [{"unit_weight": 1.8}, {"fc": 101}, {"fc": None}, {"FC": 3}, {"clay": 80}, {"d50": 1}]
)
def test_impossible_defaults_are_refused(admin, changes):
    assert admin.patch("/api/v1/soil-defaults/silt/", changes, content_type="application/json").status_code == 400


def test_an_admin_chooses_the_table(admin):
    url = "/api/v1/soil-defaults/table/"
    assert admin.get(url).json() == {"table": "cautious"}
    assert admin.put(url, {"table": "aij"}, content_type="application/json").status_code == 400
    assert admin.put(url, {"table": "jra"}, content_type="application/json").json() == {"table": "jra"}
    fines = {row["soil_class"]: row["fc"] for row in admin.get("/api/v1/soil-defaults/").json()}
    assert fines["fine_sand"] == 30

import pytest

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("changes", [{"unit_weight": 1.8}, {"fc": 101}, {"fc": None}, {"FC": 3}])
def test_impossible_defaults_are_refused(admin, changes):
    assert admin.patch("/api/v1/soil-defaults/silt/", changes, content_type="application/json").status_code == 400

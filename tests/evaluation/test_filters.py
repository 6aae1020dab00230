import pytest

from tests.evaluation.helpers import upload_loose_dense_and_short


@pytest.fixture
def uploaded(db):
    return upload_loose_dense_and_short()


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("rank=C", ["loose"]),
        ("rank=none", ["<b>short"]),
        ("basis=10&method=aij2019-dcy", ["dense"]),
        ("search=city+DEN", ["dense"]),
        ("search=%25", []),
        ("upload=0", []),
    ],
)
def test_the_page_and_the_api_filter_alike(uploaded, staff, query, names):
    from_api = staff.get(f"/api/v1/boreholes/?{query}").json()["results"]
    assert [borehole["name"] for borehole in from_api] == names
    on_page = staff.get(f"/staff/boreholes/?{query}").context["page"]
    assert [borehole.name for borehole in on_page] == names

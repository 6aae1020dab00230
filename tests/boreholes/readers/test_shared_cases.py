"""Invented files from outside the project, each of which was once misread. A twin states the same facts plainly."""

import pytest

from boreholes.readers import repeats
from tests.support.samples import read_paths
from tests.support.shared_data import outside


@pytest.mark.parametrize(
    ("name", "has_twin", "boreholes", "warning"),
    [
        ("01a-water-zero.xml", False, 1, "its kind says that water was met"),
        ("06a-fines-twice.xml", True, 1, None),
        ("07a-bedrock-age.xml", True, 1, "seems to be the bedrock's"),
        ("13a-corepic", True, 1, None),
        ("22a-dry-hole.xml", False, 1, "recorded as dry"),
        ("23a-sws-dtd02.xml", True, 1, None),
        ("24a-false-repeat", False, 2, None),
        ("26a-sws-load-once.xml", False, 1, None),
    ],
)
def test_a_case_gives_the_log_of_its_twin_or_its_warning(name, has_twin, boreholes, warning):
    result = read_paths(outside(f"cases/inputs/{name}"))
    kept, _ = repeats.drop_repeats(result.readings)
    assert (len(kept), result.errors) == (boreholes, [])
    if has_twin:
        assert result.logs == read_paths(outside(f"cases/twins/{name}")).logs
    if warning:
        assert any(warning in message for message in result.warnings)

import io
import tracemalloc

import pytest
import shapely

from ekijoka.problems import InputError
from maps.city import jshis
from tests.support.samples import zipped

HEADER = b"#\n# VER. = 1.0\n#\n# CODE, JCODE, AVS, ARV, AVS_EB, AVS_REF\n"
TOWER = shapely.Point(139.745433, 35.658581).buffer(1e-4)  # in mesh 5339-35-99-2-1


def test_j_shis_is_cut_to_the_city_without_being_held_in_memory():
    others = b"".join(b"%d, 1, 641.3, 0.6689, -, 0\n" % (3622572811 + n) for n in range(300_000))
    content = HEADER + others + b"5339359921,  8, 250.5, 1.49, -, 0\r\n5339000011, 0, 0.0, 0.0, -, 0\n"
    for stream in (io.BytesIO(content), io.BytesIO(zipped({"Z-V4/a.csv": content}))):
        assert jshis.is_surface_file(stream)
        tracemalloc.start()
        (cell,) = jshis.read_features_within(stream, TOWER)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert (cell.name, cell.avs30, cell.shape.contains(TOWER)) == ("砂礫質台地", 250.5, True)
        assert peak < len(content) / 10


@pytest.mark.parametrize(
    ("line", "message"), [(b"5339359921, 25, 1, 1\n", "line 5"), (b"5339359921, 1", "line 5"), (b"", "None of its")]
)
def test_what_j_shis_files_are_refused(line, message):
    with pytest.raises(InputError) as caught:
        jshis.read_features_within(io.BytesIO(HEADER + line), TOWER)
    assert message in caught.value.to_problem("z.csv").one_line.en

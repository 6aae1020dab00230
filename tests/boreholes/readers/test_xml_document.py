import pytest

from tests.support.samples import boring_xml, read


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_the_declared_encoding_is_ignored(encoding):
    assert read("b.xml", boring_xml(name="№①㈱", encoding=encoding)).log.name == "№①㈱"


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    subset = f'[<!ENTITY e SYSTEM "file://{tmp_path}/private.txt">]'.encode()
    result = read("b.xml", boring_xml(name="&e;").replace(b'SYSTEM "BED.DTD"', subset))
    assert "uses an entity" in result.error
    assert not result.logs


def test_a_contractors_name_that_lost_its_end_tag_is_read_with_a_warning():
    header = "<調査会社><調査会社_TEL>0</調査会社_TEL><調査会社_ボーリング責任者>某</調査会社>"
    result = read("b.xml", boring_xml(header=header))
    assert result.log == read("b.xml", boring_xml()).log
    (warning,) = [problem for problem in result.readings[0].problems if "end tag" in problem.message.en]
    assert warning.place.en == "line 6, 調査会社_ボーリング責任者"


@pytest.mark.parametrize(
    "header",
    [
        "<ボーリング基本情報><孔口標高>3.5</ボーリング基本情報>",
        "<調査会社><調査会社_名称>某</調査会社><ボーリング基本情報><孔口標高>3.5</ボーリング基本情報>",
    ],
)
def test_a_lost_end_tag_is_refused_where_a_value_is_read(header):
    result = read("b.xml", boring_xml(header=header))
    assert "not well formed" in result.error
    assert not result.logs

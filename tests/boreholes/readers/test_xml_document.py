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

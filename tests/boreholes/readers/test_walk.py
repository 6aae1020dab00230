import io
import zipfile

import pytest

from ekijoka import limits
from tests.support.samples import boring_xml, read, read_paths, table_csv, zipped

BORING = boring_xml()


def sources(result):
    return [reading.source for reading in result.readings]


def test_a_delivery_is_read_and_the_rest_passed_over():
    result = read(
        "d.zip",
        zipped(
            {
                "job/BORING/DATA/BED0001.XML": BORING,
                "job/BORING/DATA/BED0300.DTD": "<!ELEMENT a (b)>",
                "job/BORING/BORING.XML": "<BORING/>",
                "job/BORING/PIC/1.JPG": b"\xff\xd8",
                "job/REPORT/R.PDF": b"%PDF",
                "job/REPORT/REPORT.XML": "<anything/>",
                "job/readme.unknown": "hello",
                "__MACOSX/job/._BED0001.XML": b"\0\5",
                "job/~$table.xlsx": b"x",
            }
        ),
    )
    assert sources(result) == ["d.zip/job/BORING/DATA/BED0001.XML"]
    assert (result.problems, result.passed_over) == ([], 7)


def test_a_folder_is_walked_in_order_and_a_link_loop_ends(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "2.xml").write_bytes(BORING)
    (tmp_path / "a.zip").write_bytes(zipped({"1.xml": BORING}))
    (tmp_path / "b" / "loop").symlink_to(tmp_path)
    assert sources(read_paths(tmp_path)) == [f"{tmp_path}/a.zip/1.xml", f"{tmp_path}/b/2.xml"]


def test_zips_go_two_deep_and_no_deeper():
    result = read("a.zip", zipped({"b.zip": zipped({"1.xml": BORING, "c.zip": zipped({"2.xml": BORING})})}))
    assert sources(result) == ["a.zip/b.zip/1.xml"]
    assert result.error.startswith("a.zip/b.zip/c.zip: : Zips are nested deeper than the limit of 2")


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_member_names_without_the_utf8_flag(encoding):
    name = "地質調査表\\柱状図.xml".encode(encoding)  # the second byte of 表 is a backslash in CP932
    stand_in = b"x" * len(name)
    content = zipped({stand_in.decode(): BORING}).replace(stand_in, name)
    assert sources(read("a.zip", content)) == ["a.zip/地質調査表/柱状図.xml"]


def test_bad_files_are_named_and_the_good_one_beside_them_goes_in():
    files = {"cut.xml": BORING[:300], "empty.csv": b"", "good.xml": BORING, "old.xls": b"\xd0\xcf", "x.lzh": b"-lh5-"}
    result = read("a.zip", zipped(files | {"cut.zip": zipped({"1.xml": BORING})[:200], "other.xml": "<svg/>"}))
    assert sources(result) == ["a.zip/good.xml"]
    errors = dict(error.removeprefix("a.zip/").split(": ", 1) for error in result.errors)
    causes = {
        "cut.xml": "cut off",
        "empty.csv": "empty",
        "old.xls": ".xlsx",
        "x.lzh": "cannot be opened",
        "cut.zip": "cut off",
        "other.xml": "not boring data",
    }
    assert errors.keys() == causes.keys()
    assert all(cause in errors[name] for name, cause in causes.items()), errors


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("photo.jpg", b"\xff\xd8\xff", "not supported"),
        ("photos.zip", zipped({"1.jpg": b"x"}), "no boring data"),
        ("empty.zip", b"", "empty"),
        ("list.csv", b"a,b\n1,2\n", "No header row"),
        ("binary.csv", bytes(range(256)), "binary.csv"),
    ],
)
def test_a_chosen_file_that_gives_nothing_is_an_error(name, content, message):
    assert message in read(name, content).error


def test_a_missing_path_and_an_empty_folder_are_errors(tmp_path):
    assert "no such file" in read_paths(tmp_path / "missing.csv").error
    assert "no boring data" in read_paths(tmp_path).error


def test_a_member_with_a_wrong_checksum_is_refused_alone():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("1.xml", boring_xml(name="AAAA"))
        archive.writestr("2.xml", BORING)
    result = read("a.zip", packed.getvalue().replace(b"AAAA", b"BBBB"))
    assert sources(result) == ["a.zip/2.xml"]
    assert result.error.startswith("a.zip/1.xml: : The zip is damaged")


def test_a_password_is_named():
    content = bytearray(zipped({"1.xml": BORING}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    assert "password" in read("a.zip", bytes(content)).error


def test_the_limits_are_the_documented_ones():
    assert (limits.MAX_UPLOAD_BYTES, limits.MAX_XML_BYTES, limits.MAX_TABLE_BYTES) == (2**30, 20 * 2**20, 200 * 2**20)
    assert (limits.MAX_FILES, limits.MAX_ZIP_DEPTH, limits.MAX_UNPACKED_BYTES) == (200_000, 2, 8 * 2**30)


def test_a_large_xml_file_is_refused_and_its_neighbour_read():
    result = read("a.zip", zipped({"1.xml": BORING + b" " * 20 * 2**20, "2.xml": BORING}))
    assert sources(result) == ["a.zip/2.xml"]
    assert "1.xml: : This is over the limit of 20 MB for an XML file" in result.error


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_FILES", 2, "limit of 2 files"),
        ("MAX_UNPACKED_BYTES", 100, "unpacked size"),
        ("MAX_TABLE_BYTES", 100, "for a table"),
    ],
)
def test_limits_refuse_by_name(monkeypatch, limit, value, message):
    monkeypatch.setattr(limits, limit, value)
    result = read("a.zip", zipped({"t.csv": table_csv(("B", 34.5, 137.5, 3, 10)), "1.jpg": b"x"}))
    assert message in result.error
    assert not result.logs


def test_nothing_that_may_be_a_boring_vanishes_within_a_delivery():
    tag = "ボーリング交換用データファイル名"
    index = f"<BORING><{tag}>BED0001.XML</{tag}><{tag}>BED0002.XML</{tag}></BORING>"
    files = {"BORING.XML": index, "DATA/BED0001.XML": BORING, "DATA/No4.XML": "", "OTHRS/s.xls": "x"}
    result = read("d.zip", zipped({f"BORING/{name}": content for name, content in files.items()}))
    assert [error.split(":")[0] for error in result.errors] == ["d.zip/BORING/DATA/No4.XML", "d.zip/BORING/OTHRS/s.xls"]
    assert result.warnings == [
        "d.zip/BORING/BORING.XML: : The delivery's index lists BED0002.XML, which it does not hold."
    ]


@pytest.mark.parametrize("job", ["", "委託/", "job/boring/", "job/BORING/"])
def test_the_other_files_of_a_delivery_are_passed_over_wherever_they_lie(job):
    others = {"A.XML": "<目録/>", "pic/COREPIC.XML": "<COREPICTURE/>", "写真/a/b.xml": "", "LOG/x.xml": "text"}
    files = {"DATA/BED0001.XML": BORING, "A.csv": "photo,depth\n"} | others
    result = read("d.zip", zipped({job + name: content for name, content in files.items()}))
    assert (len(result.logs), result.errors, result.passed_over) == (1, [], len(others))
    assert result.warnings == [f"d.zip/{job}A.csv: : This is not a table of borings, and was passed over."]


def test_a_strange_file_outside_a_delivery_or_among_its_borings_is_still_an_error():
    files = {
        "job/DATA/BED0001.XML": BORING,
        "job/DATA/No2.XML": "",
        "other/a.xml": "<a/>",
        "COREPIC.XML": "<COREPICTURE/>",
    }
    result = read("d.zip", zipped(files))
    assert [error.split(":")[0] for error in result.errors] == ["d.zip/job/DATA/No2.XML", "d.zip/other/a.xml"]

"""What users type stays text in everything that we write, and nothing private reaches the public."""

import csv
import io
import zipfile

import lxml.html
import openpyxl
import pytest
from django.core.management import call_command
from lxml import etree
from pypdf import PdfReader

from maps.models import Edition
from tests.support import town
from tests.support.crawling import crawl

NAME = "=1+1{{ 6*7 }}${x}</script><i id=x>"


def files_in(name, content):
    if content.startswith(b"PK") and b"[Content_Types].xml" not in content:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.namelist():
                yield from files_in(f"{name}/{member}", archive.read(member))
    else:
        yield name, content


def text_of(name, content):
    """Checks on the way that no part of NAME became markup or a formula."""
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if content.startswith(b"PK"):
        cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
        assert not any(cell.data_type == "f" for cell in cells), name
        return " ".join(str(cell.value) for cell in cells)
    text = content.decode("utf-8-sig", "replace")
    if content.startswith(b"\xef\xbb\xbf"):
        assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row), name
    elif text[:15].lower() == "<!doctype html>" or name.endswith(".svg"):
        tree = etree.fromstring(content) if name.endswith(".svg") else lxml.html.fromstring(text)
        assert not tree.xpath("//*[@id='x']"), name
        return " ".join(tree.itertext()) + text
    return text


def texts(files):
    found = {name: text_of(name, content) for each in files for name, content in files_in(*each)}
    assert [name for name, text in found.items() if "1+142" in text] == []
    return found


@pytest.fixture(scope="module")
def built_town(module_db):
    town.build(NAME)


@pytest.fixture
def edition(built_town, db):
    return Edition.objects.last()


def test_a_name_stays_text_for_staff(edition, admin):
    replies = crawl(admin, "/staff/")
    assert all("default-src 'self'" in reply["Content-Security-Policy"] for reply in replies.values())
    found = texts((address, reply.getvalue()) for address, reply in replies.items())
    showing = " ".join(name for name, text in found.items() if NAME.replace(" ", "") in "".join(text.split()))
    kinds = [
        "format=pdf",
        "format=xlsx",
        "/sheet/",
        "?format=csv",
        "/model.csv",
        "/report.pdf",
        "/changes/",
        "/print.pdf",
    ]
    assert [kind for kind in kinds if kind not in showing] == []


def test_nothing_private_is_public(edition, stranger, tmp_path):
    key, draft = edition.main_layer.key, Edition.objects.first().main_layer.key
    points = f"/tiles/{key}/points/14/14427/6489.json"
    at_hidden = [f"{page}?lat=35.001234&lon=137.0043" for page in ("/", "/house/", "/api/v1/risk/")]
    replies = crawl(stranger, "/", "/?lat=35.001&lon=137.001", *at_hidden, points, f"/tiles/{key}/towns.json")
    call_command("export_site", tmp_path / "site")
    exported = [(str(path), path.read_bytes()) for path in (tmp_path / "site").rglob("*") if path.is_file()]
    found = texts([*((address, reply.getvalue()) for address, reply in replies.items()), *exported])
    assert (len(replies[points].json()["points"]), any(".gpkg" in name for name in found), len(exported) > 20) == (
        2,
        True,
        True,
    )
    assert "Index to the sheets" in found[str(tmp_path / "site" / "atlas-en.pdf")]
    for private in (town.HIDDEN, town.CLERK, "137.004321", "a draft", str(draft), "b.xml", "an expert"):
        assert [name for name, text in found.items() if private in text] == [], private
    for address in ("risk/14/14427/6489.png", "points/14/14427/6489.json", "frame.js", "towns.json"):
        assert stranger.get(f"/tiles/{draft}/{address}").status_code == 404
    assert stranger.get(f"/data/{draft}/mesh.csv").status_code == 404

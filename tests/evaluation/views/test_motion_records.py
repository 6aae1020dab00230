import lxml.html
import pytest

from evaluation.models import Recording
from maps.demo import motion_records
from tests.evaluation.helpers import ENGINEERING, upload_record
from tests.support.forms import submit
from tests.support.samples import (
    knet,
    zipped,
)


def test_a_kik_net_record_waits_for_its_depths(staff):
    gal = motion_records.invent_motion(1, 20)
    assert "b.NS2" in upload_record(staff, {"a.NS1": knet(gal, "1"), "b.NS2": knet(gal, "4")[:-900]}).text
    assert not Recording.objects.exists()
    page = upload_record(staff, {"k.zip": zipped({"a.NS1": knet(gal, "1"), "b.NS2": knet(3 * gal, "4")})})
    assert "has no depth yet" in page.text
    assert Recording.objects.get().inputs == []
    address = page.request["PATH_INFO"]
    assert "at an angle" in submit(staff, address, "channels", depth_m__0="0").text
    submit(staff, address, "channels", depth_m__0="100")
    assert "3.00" in lxml.html.fromstring(staff.get(address).text).xpath("//td/text()")
    assert staff.get(f"{address}?format=pdf").content.startswith(b"%PDF")


def test_the_demos_array_shows_the_stiffness_that_it_was_made_with(staff):
    for name, content in motion_records.build_record_files().items():
        assert "Excess pore pressure" in upload_record(staff, {"a.csv": content}, name=name, site="<b>").text
    page = lxml.html.fromstring(staff.get(f"{ENGINEERING}/records/{Recording.objects.first().pk}/station/").text)
    last_column = [float(text) for text in page.xpath("//tr/td[last()]/text()")]
    assert last_column == pytest.approx([1, 0.86, 0.68] * 2, abs=0.06)

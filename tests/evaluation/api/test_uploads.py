import pytest

from tests.support import workflow
from tests.support.samples import (
    boring_xml,
)

pytestmark = pytest.mark.django_db


def test_a_running_upload_cannot_be_withdrawn(staff):
    assert "Wait until" in staff.delete(f"/api/v1/uploads/{workflow.start_upload({'b.xml': boring_xml()}).pk}/").text


def test_the_original_comes_back_byte_for_byte(staff):
    file = workflow.upload({'納品/柱状"図\r\n.xml': boring_xml()}).files.get()
    for address in (f"/staff/files/{file.pk}/", f"/api/v1/files/{file.pk}/"):
        response = staff.get(address)
        assert response.getvalue() == boring_xml()
        assert response["Content-Disposition"].startswith("attachment; filename*=utf-8''%E6%9F%B1")

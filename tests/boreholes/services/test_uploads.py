import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.models import Chunk, Upload
from ekijoka import limits

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("address", ["/staff/uploads/", "/api/v1/uploads/"])
def test_requests_that_make_no_upload(staff, address):
    assert "No file was chosen" in staff.post(address).text
    assert "one path for each file" in staff.post(address, {"files": SimpleUploadedFile("a", b"x"), "paths": "[]"}).text
    too_large = staff.post(
        address, {"files": SimpleUploadedFile("a", b"x")}, CONTENT_LENGTH=str(2 * limits.MAX_UPLOAD_BYTES)
    )
    assert (too_large.status_code, "limit of 1 GB" in too_large.text) == (400, True)
    assert not Upload.objects.exists()


def test_more_files_than_a_process_has_handles(staff):
    files = [SimpleUploadedFile(f"{i}.jpg", str(i).encode()) for i in range(3000)]
    assert staff.post("/staff/uploads/", {"files": files}).status_code == 302
    assert bytes(Chunk.objects.get().content) == "".join(map(str, range(3000))).encode()

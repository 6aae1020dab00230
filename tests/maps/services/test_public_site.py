"""An admin's own lessons."""

import pytest

from boreholes.models import Change
from maps.models import LessonText

pytestmark = pytest.mark.django_db


def test_an_admins_text_is_shown_as_text_and_can_be_taken_back(admin, stranger):
    body = "First <script>x</script> **bold**\r\n\r\n[a](javascript:alert(1)) ![b](https://example.org/b.png)"
    english = admin.get("/staff/site/lessons/how/").context["forms"][1][1].initial
    texts = {
        "ja-title": "見出し",
        "ja-body": body,
        "en-title": english["title"],
        "en-body": english["body"].replace("\n", "\r\n"),
    }
    admin.post("/staff/site/lessons/how/", texts)
    assert (LessonText.objects.get().language, Change.objects.count()) == ("ja", 1)
    page = stranger.get("/learn/?lang=ja").text
    assert "First &lt;script&gt;x&lt;/script&gt; <strong>bold</strong>" in page
    assert 'href="javascript' not in page
    assert 'src="https' not in page
    admin.post("/staff/site/lessons/how/", {"reset": ""})
    assert "液状化のしくみ" in stranger.get("/learn/").text

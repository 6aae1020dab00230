"""A resident's answer in words."""

import pytest

from tests.maps.samples import publish_town

pytestmark = pytest.mark.django_db


@pytest.fixture
def edition(db):
    return publish_town()


def test_an_address_gets_a_whole_answer_without_the_map(edition, stranger):
    page = stranger.get("/answer/", {"q": "本町１－２－３"}).text
    for words in (
        "High chance of serious damage",
        "one point in 本町一丁目, not for your house",
        "Old river channel",
        "46 m away, found loose, wet, sandy ground that may liquefy, from 1.0 m down",
        "Borings shown within 250 m: 1.",
        "JRA H1-PL method",
        f"Edition {edition.pk}",
        "Check your earthquake insurance",
        "A sale or a building needs a survey",
    ):
        assert words in page
    assert "山田邸" not in page
    assert "leaflet" not in page


def test_not_assessed_warns_of_its_landform_and_a_vague_address_gets_a_choice(edition, stranger):
    page = stranger.get("/answer/", {"q": "本町2"}).text
    assert "This does not mean safe" in page
    assert "has often liquefied" in page
    assert "How sure we are" not in page
    assert len(stranger.get("/", {"q": "本町"}).context["candidates"]) == 2
    assert "&lt;script" in stranger.get("/", {"q": "<script>\x00"}).text

import pytest
from django.db import transaction

from boreholes.models import Borehole, Original
from boreholes.readers import repeats
from boreholes.services import deduplicate
from evaluation.models import Result
from tests.support import workflow
from tests.support.samples import boring_xml, read_paths, spt, table_csv, water
from tests.support.shared_data import outside

TESTS = "".join(spt(f"{i + 1}.15", 3 + i % 4, 30) for i in range(20))
pytestmark = pytest.mark.django_db


def test_a_second_upload_of_the_same_file_changes_nothing():
    files = {"b.xml": boring_xml(), "t.csv": table_csv(("1", 35, 137, 3, 10), ("2", 35, 137, 3, 10))}
    assert workflow.counts(workflow.upload(files)) == (3, 0, 0, 0)
    before = list(Borehole.objects.values()), list(Result.objects.values())
    again = workflow.upload(files)
    assert workflow.counts(again) == (0, 0, 3, 0)
    assert (list(Borehole.objects.values()), list(Result.objects.values())) == before
    assert Original.objects.count() == 2
    assert again.problems.first().message["en"] == '"B-1" is the same boring as in b.xml.'


def test_a_richer_record_replaces_a_poorer_one_and_is_judged_again():
    workflow.upload({"poor.xml": boring_xml(core=TESTS)})
    richer = workflow.upload({"rich.xml": boring_xml(core=TESTS + water(6))})
    assert workflow.counts(richer) == (0, 1, 0, 0)
    assert set(Result.objects.values_list("rank", "water_assumed")) == {("A", False)}
    deduplicate.remove_records(richer)
    assert Borehole.objects.get().log.water_m is None


@pytest.mark.whole_city
def test_the_fukui_zips_give_the_same_boreholes_in_either_order():
    paths = [outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip")]
    zips = [{path.name: path.read_bytes()} for path in paths]
    outcomes = []
    for order in (zips, zips[::-1]):
        with transaction.atomic():
            done = [workflow.upload(files) for files in order]
            assert sum(sum(workflow.counts(upload)[:3]) for upload in done) == 396 + 1232
            assert not any(upload.refused for upload in done)
            outcomes.append(sorted(Borehole.objects.values_list("version", flat=True)))
            sampled = Borehole.objects.filter(version__content__has_key="samples").count()
            transaction.set_rollback(True)
    by_command, _ = repeats.drop_repeats(read_paths(*paths).readings)
    assert outcomes[0] == outcomes[1] == sorted(reading.log.digest() for reading in by_command)
    assert sampled == sum(bool(reading.log.samples) for reading in by_command) > 100

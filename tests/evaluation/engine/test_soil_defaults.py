"""What the tables of soil defaults do to a judgement."""

import pytest

from benchmarks.name_screening import compare_with_lab
from boreholes.logs.model import Sample, SoilValues
from boreholes.logs.soil_book import JRA_BOOK, STANDARD_BOOK
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import every_metre, log_of
from tests.support.samples import read_paths
from tests.support.shared_data import outside


def verdict_of(log, book=STANDARD_BOOK):
    return judge_logs([log], Scenario(), book, with_slices=True)[0]


def test_loose_fine_sand_gets_the_rank_that_a_clean_sample_would_give_it():
    by_name = log_of([(20.5, "細砂")], every_metre(9, 20), water=1.5)
    by_lab = log_of([(20.5, "細砂")], every_metre(9, 20), water=1.5, samples=[Sample(3, SoilValues(fc=8))])
    assert verdict_of(by_name, JRA_BOOK).rank == "A"
    assert verdict_of(by_name).rank == verdict_of(by_lab, JRA_BOOK).rank == "C"


@pytest.mark.parametrize("book", [STANDARD_BOOK, JRA_BOOK], ids=lambda book: book.table)
def test_volcanic_ash_silt_is_non_plastic_unless_measured(book):
    strata = [(10, "盛土（火山灰質シルト）")]
    unmeasured = verdict_of(log_of(strata, every_metre(3, 9)), book).slices[-1]
    measured = verdict_of(log_of(strata, every_metre(3, 9), samples=[Sample(3, SoilValues(ip=30))]), book).slices[-1]
    assert (unmeasured.values["ip"], unmeasured.skip) == (0, None)
    assert (measured.values["ip"], measured.skip) == (30, "screened")


def test_names_alone_miss_few_of_the_real_samples_that_liquefy():
    logs = read_paths(outside("data/fukui-deliveries.zip")).logs
    agreement = compare_with_lab(logs, Scenario(), STANDARD_BOOK)
    assert agreement.liquefying > 50
    assert agreement.missed <= 0.10 * agreement.liquefying
    assert agreement.added <= 0.15 * agreement.others

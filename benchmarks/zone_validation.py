"""The validation of the zones on Fukui City and 嶺南, beside the baselines. docs/zones.md gives its results.

python -m benchmarks.zone_validation DATA_FOLDER

Each cell of a table holds the percentages of C shown as A, of A shown as A, and of C shown as C.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from benchmarks.first_release_zones import first_release_levels
from benchmarks.fit_classifier import fit_classifier
from benchmarks.real_regions import FUKUI, RANGE_M, REINAN, Region, TerrainData, load_region
from evaluation.engine.scenario import Scenario
from maps.zoning.classifier import Classifier, shipped_classifier
from maps.zoning.predictor import Predictor
from maps.zoning.risk_map import RiskMap, build_risk_map, gather_evidence
from maps.zoning.scores import Confusion, Subset
from maps.zoning.sites import A, B, C, Sites
from maps.zoning.trials import run_trials, tested_sites
from maps.zoning.validation import score_subsets

METHOD = Scenario().method
_TOWN_BOREHOLES = 30
_TOWNS = 200
_TOWN_RADIUS_M = 5000


def print_row(name: str, confusions: Iterable[Confusion]) -> None:
    """Print the three headline percentages of each confusion matrix."""
    cells = []
    for confusion in confusions:
        percentages = [share.percent for share in confusion.headline[:3]]
        cells.append(" /".join("    -" if percent is None else f"{percent:5.1f}" for percent in percentages))
    print(f"  {name:<34}", "  | ".join(cells))


def draw_map(region: Region, terrain: TerrainData, classifier: Classifier) -> RiskMap:
    """Return the region's map with this terrain data."""
    return build_risk_map(region.boreholes, METHOD, RANGE_M, region.area_with(terrain), classifier=classifier)


def print_region(title: str, region: Region, classifier: Classifier) -> None:
    """Print our rule under each kind of terrain data, and then the baselines, in each subset of the trials."""
    print(f"\n{title}:", " | ".join(Subset))
    maps = {terrain: draw_map(region, terrain, classifier) for terrain in TerrainData}
    for terrain, risk in maps.items():
        ours, unfitted, *_baselines = risk.validation[20]
        print(f"  {terrain}, {ours.thresholds}")
        print_row("  ours", ours.subsets.values())
        print_row("  with the given thresholds", unfitted.subsets.values())

    risk = maps[TerrainData.LANDFORMS]
    ours, _unfitted, *baselines = risk.validation[20]
    for score in baselines:
        print_row(score.contender, score.subsets.values())
    print_row("basis 10, landforms", risk.validation[10][0].subsets.values())
    print("  boreholes of A, B and C:", ours.overall.boreholes, "on lowland:", ours.subsets[Subset.LOWLAND].boreholes)
    print("  share of C in ground shown as A, B and C:", [ours.overall.share_of_c(level) for level in (A, B, C)])
    print("  with landforms:", risk.coverage, "residents with a level:", risk.coverage.percent_of_residents_assessed)


def print_first_release(region: Region) -> None:
    """Print the rule of 0.1.0 within its own 250 m, and stretched to 1 km."""
    evidence = gather_evidence(region.boreholes, METHOD, RANGE_M, region.area_with(TerrainData.LANDFORMS))
    trials = run_trials(Predictor(evidence.groups.deep, evidence.terrain, shipped_classifier().curves, RANGE_M))
    weights = trials.weights(evidence.exposure(20))
    for range_m in (250, RANGE_M):
        levels = first_release_levels(tested_sites(evidence.groups.deep), trials, range_m)
        print_row(f"0.1.0 within {range_m} m", score_subsets(trials, weights, levels, evidence.terrain).values())


def print_cost_of_doubts(region: Region) -> None:
    """Print the map with the doubts standing, and with every one of them accepted."""
    accepted = Region([borehole._replace(doubted=False) for borehole in region.boreholes], region.area)
    for name, variant in (("doubts standing", region), ("doubts accepted", accepted)):
        risk = draw_map(variant, TerrainData.LANDFORMS, shipped_classifier())
        print_row(name, risk.validation[20][0].subsets.values())
        by_level = {level: sum(row.residents for row in risk.coverage.rows if row.level == level) for level in "ABC"}
        print("    residents:", by_level, "with a level:", risk.coverage.percent_of_residents_assessed)


def print_small_towns(region: Region, terrain: TerrainData, classifier: Classifier) -> None:
    """Print how towns of 30 boreholes, drawn within 5 km of a random one, show the boreholes that they lack."""
    evidence = gather_evidence(region.boreholes, METHOD, RANGE_M, region.area_with(terrain))
    sites = tested_sites(evidence.groups.deep)
    random = np.random.default_rng(0)
    counts = np.zeros((3, 3))
    for centre in random.choice(len(sites), _TOWNS):
        around = random.permutation(sites.tree.query_ball_point(sites.xyz[centre], _TOWN_RADIUS_M))
        town = sites.take(around[:_TOWN_BOREHOLES])
        lacking = _within_range(sites.take(around[_TOWN_BOREHOLES:]), town)
        if not len(lacking):
            continue
        chance, min_level = Predictor(town, evidence.terrain, classifier.curves, RANGE_M).predict(lacking.key)
        shown = np.maximum(classifier.thresholds.levels(chance), town.worst_levels_in(lacking.key))
        shown = np.maximum(shown, min_level)
        np.add.at(counts, (lacking.level, shown), 1)
    totals = counts.sum(axis=1).astype(int).tolist()
    print_row(f"towns of {_TOWN_BOREHOLES}, {terrain}", [Confusion(totals, totals, counts.tolist())])


def _within_range(sites: Sites, town: Sites) -> Sites:
    return sites.take(town.distances_to(sites.key) <= RANGE_M)


def main(folder: Path) -> None:
    """Print each region under the shipped curves, and under curves that were fitted to the other region alone."""
    fukui = load_region(folder, FUKUI, Scenario())
    reinan = load_region(folder, REINAN, Scenario())
    for name, region, other in (("Fukui City", fukui, reinan), ("嶺南", reinan, fukui)):
        print_region(f"{name}, shipped curves", region, shipped_classifier())
        print_first_release(region)
        print_cost_of_doubts(region)

        foreign = fit_classifier([other])
        print_region(f"{name}, curves of the other region, with {foreign.thresholds}", region, foreign)
        for terrain in (TerrainData.LANDFORMS, TerrainData.BOTH):
            print_small_towns(region, terrain, foreign)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

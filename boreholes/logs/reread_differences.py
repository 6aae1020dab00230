"""Describing what a better reader has changed in a log. That may be any fact, not only those that staff correct."""

from boreholes.logs.differences import Difference, compare_logs, number_text
from boreholes.logs.model import Log
from ekijoka.positions import Datum
from ekijoka.text import NO_TEXT, Text, join_texts, untranslated

# The fields of a log that are there for people to read. No rank follows from them, so they are not compared.
ANNOTATION_FIELDS = ("remarks", "water_readings", "unused_water_readings")

_DATUM_LABELS = {
    Datum.WORLD: Text("世界測地系", "World datum"),
    Datum.TOKYO: Text("日本測地系", "Tokyo datum"),
    Datum.UNSTATED: Text("記載なし", "Not stated"),
}


def compare_readings(before: Log, after: Log) -> list[Difference]:
    """Return the differences between two readings of one boring, apart from those in its annotations."""
    if before == after:
        return []
    differences = compare_logs(before, after)
    facts_after = _describe_other_facts(after)
    for label, fact_before in _describe_other_facts(before).items():
        differences.append(Difference(label, fact_before, facts_after[label]))
    return [difference for difference in differences if difference.before != difference.after]


def find_overridden(old_source: Log, new_source: Log, old_judged: Log, new_judged: Log) -> list[Difference]:
    """Return the changes to the reading of a file that do not reach the judged log, because corrections lie over them.

    Where staff have corrected the log to just what is now read, nothing is overridden.
    """
    corrected_labels = {difference.label for difference in compare_readings(new_source, new_judged)}
    applied = compare_readings(old_judged, new_judged)
    overridden = []
    for difference in compare_readings(old_source, new_source):
        if difference.label in corrected_labels and difference not in applied:
            overridden.append(difference)
    return overridden


def _describe_other_facts(log: Log) -> dict[Text, Text]:
    """Return the facts that `compare_logs` leaves out, by their labels."""
    velocities = [untranslated(f"{layer.top_m:g}–{layer.bottom_m:g} m: {layer.vs:g}") for layer in log.velocities]
    return {
        Text("試験の種類", "Kind of test"): log.probe.label,
        Text("試験値への注記", "Notes on the tests"): join_texts(test.doubt for test in log.tests if test.doubt),
        Text("孔口標高 (m)", "Elevation (m)"): number_text(log.elevation_m),
        Text("測地系", "Datum"): _DATUM_LABELS[log.datum],
        Text("緯度・経度の順", "Order of latitude and longitude"): Text("逆", "Swapped") if log.swapped else NO_TEXT,
        Text("調査名", "Survey"): untranslated(log.survey),
        Text("調査日", "Date"): untranslated(log.date),
        Text("S波速度 (m/s)", "Shear wave velocity (m/s)"): join_texts(velocities),
        Text("公開の可否", "Terms of release"): Text("公開不可", "Not for release") if log.restricted else NO_TEXT,
    }

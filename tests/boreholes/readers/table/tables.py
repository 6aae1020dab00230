"""A clean table, its logs, and ways to write it differently."""

import csv
import io

from boreholes.logs.model import Log, Origin, Sample, SoilValues, Stratum, Test, WaterReading
from tests.support.samples import HEADER

CLEAN = [
    HEADER.split(","),
    "B-1,36.06,136.22,1.5,0.8,盛土,fill,18,,,20,5,0,0.4,0.05".split(","),
    "B-1,36.06,136.22,1.5,3,細砂,alluvial,19,1.3,0,12.5,3,0,0.2,0.06".split(","),
    "B-1,36.06,136.22,1.5,3,細砂,alluvial,19,2.3,4,12.5,3,0,0.2,0.06".split(","),
    "B-1,36.06,136.22,1.5,4.5,砂礫,old,,3.3,50,,,,,".split(","),
    "B-2,36.07,136.22,2,2,粘土,alluvial,16,1.3,2,90,40,30,,".split(","),
]
SAND = SoilValues(19, 12.5, 3, 0, 0.2, 0.06)
LOGS = [
    Log(
        "B-1",
        36.06,
        136.22,
        strata=(
            Stratum(0.8, "盛土", Origin.FILL, SoilValues(18, 20, 5, 0, 0.4, 0.05)),
            Stratum(3, "細砂", Origin.ALLUVIAL),
            Stratum(4.5, "砂礫", Origin.OLD),
        ),
        tests=(Test(1.3, 0), Test(2.3, 4), Test(3.3, 50)),
        samples=(Sample(1.3, SAND), Sample(2.3, SAND)),
        water_m=1.5,
        water_readings=(WaterReading(1.5),),
    ),
    Log(
        "B-2",
        36.07,
        136.22,
        strata=(Stratum(2, "粘土", Origin.ALLUVIAL),),
        tests=(Test(1.3, 2),),
        samples=(Sample(1.3, SoilValues(16, 90, 40, 30)),),
        water_m=2,
        water_readings=(WaterReading(2),),
    ),
]


def text(rows=CLEAN, delimiter=",", end="\n", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=end, **options).writerows(rows)
    return stream.getvalue()


def column_indices(columns):
    return [CLEAN[0].index(column) for column in columns.split()]


def changed(columns, change, rows=CLEAN):
    """Return the rows with the filled cells of some columns changed, by a function or by a dict of replacements."""
    header, *data = [list(row) for row in rows]
    for row in data:
        for index in column_indices(columns):
            cell = row[index]
            if cell and isinstance(change, dict):
                row[index] = change.get(cell, cell)
            elif cell:
                row[index] = change(cell)
    return [header, *data]


def headed(rows=CLEAN, **headings):
    return [[headings.get(name, name) for name in rows[0]], *rows[1:]]


def typed(rows=CLEAN):
    """Return the rows with numbers as numbers, as a spreadsheet holds them."""
    return [[typed_cell(cell) for cell in row] for row in rows]


def typed_cell(cell):
    if cell.replace(".", "").isdigit():
        return float(cell)
    return cell or None

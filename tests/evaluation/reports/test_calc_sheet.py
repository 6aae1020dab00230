import io
import math

import openpyxl
import pytest
from hypothesis import given, settings
from msgspec.structs import replace
from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import getFont

from boreholes.logs.model import (
    Adjustment,
    GroundChange,
    GroundChangeKind,
    Log,
    Sample,
    SoilValues,
    Specimen,
    Stratum,
    Test,
    UnusedWaterReading,
    UnusedWaterReason,
    WaterReading,
)
from boreholes.logs.soil_book import JRA_BOOK, STANDARD_BOOK
from ekijoka.documents.files import render_file
from ekijoka.figures.to_pdf import font
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario
from evaluation.reports.calc_sheet import build_sheet
from evaluation.reports.calc_sheet_bundle import build_bundle
from evaluation.reports.case import Case
from tests.evaluation.engine.strategies import logs, scenarios

HOSTILE = "=1+1<b>&{{ 6*7 }}${x}\x07"
LOG = Log(
    HOSTILE, 35, 137, water_m=1.7,
    strata=(
        Stratum(1.2, "盛土"), Stratum(4, "細砂", adjustment=Adjustment("<dated>", ch=1.15)), Stratum(4.4, "シルト質砂"),
        Stratum(6, "粘土"), Stratum(9, "砂礫"), Stratum(12, "しらす", adjustment=Adjustment("reported", n_factor=2)),
        Stratum(14, "軽石", adjustment=Adjustment("tested", rl=0.22, specimen=Specimen(1.2, 2.5, 40))),
        Stratum(23, "=2+2 砂"),
    ),
    tests=tuple(Test(depth + 0.3, 2 + depth * 7 % 11) for depth in [1, 2, 3, *range(5, 23)]),
    samples=(Sample(3.3, SoilValues(18.2, 14)), Sample(7.3, SoilValues(d50=4.5))),
)  # fmt: skip


def file_for(log, scenario, suffix, language="en"):
    return render_file([build_sheet(Case(log, scenario, STANDARD_BOOK, language))], suffix, language)


def printed(cell):
    """As the sheet shows it, not as it is kept."""
    if isinstance(cell.value, str | None):
        return cell.value
    digits, _, _tag = cell.number_format.partition('"')
    _, _, decimals = digits.partition(".")
    return round(cell.value, len(decimals))


def table_with(sheet, head):
    lines = list(sheet.iter_rows())
    start = next(at for at, line in enumerate(lines) if head in [cell.value for cell in line])
    heads = {at: cell.value for at, cell in enumerate(lines[start]) if cell.value}
    rows = []
    for line in lines[start + 1 :]:
        if line[0].style not in ("plain", "marked"):
            break
        rows.append({name: printed(line[at]) for at, name in heads.items()})
    return rows


def stresses(soils, depth, water):
    total = 0
    for soil in soils:
        top = soil["Top (m)"]
        bottom = depth if soil is soils[-1] else min(soil["Bottom (m)"], depth)
        total += soil["γt1 (kN/m³)"] * max(min(bottom, water) - top, 0)
        total += soil["γt2 (kN/m³)"] * max(bottom - max(top, water), 0)
    return total, total - 10 * max(depth - water, 0)


def jra_2017_sand_na(n1, fc):
    if fc < 10:
        c_fc = 1
    elif fc < 40:
        c_fc = (fc + 20) / 30
    else:
        c_fc = (fc - 16) / 12
    return c_fc * (n1 + 2.47) - 2.47


def jra_1996_sand_na(n1, fc):
    if fc < 10:
        c1 = 1
    elif fc < 60:
        c1 = (fc + 40) / 50
    else:
        c1 = fc / 20 - 1
    return c1 * n1 + max(fc - 10, 0) / 18


def jra_strength(n, sigma, fc, d50, year):
    n1 = 170 * n / (sigma + 70)
    if (d50 or 0) >= 2:
        na = (1 - 0.36 * math.log10(d50 / 2)) * n1
    elif year == 2017:
        na = jra_2017_sand_na(n1, fc)
    else:
        na = jra_1996_sand_na(n1, fc)
    if year == 2017 and na < 14:
        return 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * max(na - 14, 0) ** 4.5


def jra_cw(rl, motion):
    if motion == "I" or rl <= 0.1:
        return 1
    if rl <= 0.4:
        return 3.3 * rl + 0.67
    return 2


def aij_strength(n, sigma, fc, cs):
    fines = 1.2 * min(max(fc - 5, 0), 5) + 0.2 * min(max(fc - 10, 0), 10) + 0.1 * min(max(fc - 20, 0), 30)
    density = 16 * math.sqrt(n * math.sqrt(100 / sigma) + fines)
    return 0.45 * 0.57 * (density / 100 + (density / cs) ** 14)


def recomputed_fl(inputs, soils, soil, step):
    total, effective = stresses(soils, step["z (m)"], inputs["Design water hw (m)"])
    _, at_test = stresses(soils, step["zN (m)"], inputs["Surveyed water hw0 (m)"])
    load = total / effective * (1 - 0.015 * step["z (m)"])
    measured = soil["Soil name"] == "軽石"
    if "PGA (gal)" in inputs:
        load *= 0.1 * (inputs["M"] - 1) * inputs["PGA (gal)"] / 980
        resistance = step["R"] if measured else aij_strength(step["N"], at_test, soil["FC (%)"], inputs["Cs"])
    else:
        load *= inputs["kh"]
        year = 1996 if "c1" in step else 2017
        rl = step["RL"] if measured else jra_strength(step["N"], at_test, soil["FC (%)"], soil["D50 (mm)"], year)
        resistance = rl * jra_cw(rl, inputs["Motion"])
    return step["Ch"] * resistance / load


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(motion=Motion.TYPE2, design_level=DesignLevel.LEVEL2, regional_factor=0.85, water_change_m=0.9),
        Scenario(Method.JRA1996_PL, pga_gal=310, screening=False),
        Scenario(Method.AIJ2019_DCY, pga_gal=350, magnitude=8, design_water_m=0.4, cs=85),
    ],
)
def test_fl_and_pl_follow_from_the_printed_numbers_alone(scenario):
    sheet = openpyxl.load_workbook(io.BytesIO(file_for(LOG, scenario, "xlsx"))).active
    (inputs,) = table_with(sheet, "γw (kN/m³)")
    (result,) = table_with(sheet, "Degree by AIJ's Dcy")
    soils = table_with(sheet, "Judged as")
    *steps, _sums = table_with(sheet, "FL")
    marks = {cell.number_format[-2] for line in sheet.iter_rows() for cell in line if '"' in cell.number_format}
    assert marks >= set("bcdmns")
    pl20 = pl10 = judged = 0
    for soil, step in zip(soils, steps, strict=True):
        if step["FL"] is None:
            assert step["zN (m)"].startswith("Not judged: ")
            continue
        fl = recomputed_fl(inputs, soils, soil, step)
        top = step["Top (m)"]
        bottom = step["Bottom (m)"]
        assert step["FL"] == pytest.approx(fl, abs=1e-3, rel=1e-3)
        judged += 1
        pl20 += max(1 - fl, 0) * (10 * (bottom - top) - (bottom**2 - top**2) / 4)
        pl10 += max(1 - fl, 0) * (20 * (min(bottom, 10) - min(top, 10)) - min(bottom, 10) ** 2 + min(top, 10) ** 2)
    assert judged >= 17
    assert pl20 > 5
    assert (result["PL20"], result["PL10"]) == pytest.approx((pl20, pl10), abs=0.01)


def test_names_stay_text_in_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(file_for(LOG, Scenario(), "xlsx")))
    cells = [cell for line in book.active.iter_rows() for cell in line]
    assert "=2+2 砂" in [cell.value for cell in cells]
    assert "f" not in {cell.data_type for cell in cells}
    assert len(book.active._images) == 2


@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_pdf_tells_every_step_in_glyphs_that_its_font_has(language):
    sheets = [build_sheet(Case(LOG, Scenario(method), STANDARD_BOOK, language)) for method in Method]
    reader = PdfReader(io.BytesIO(render_file(build_bundle(sheets, language), "pdf", language)))
    text = "".join(page.extract_text() for page in reader.pages)
    assert len(reader.outline) == 5
    assert all(words in text for words in ("=1+1<b>&{{ 6*7 }}${x}", "<dated>", "FC 98 > 35, Ip 31 > 15", "ΔNf", "1.25"))
    assert ("火山灰質土があります" if language == "ja" else "There is volcanic soil") in text
    assert "\x00" not in text
    assert {ord(char) for char in text if not char.isspace()} <= getFont(font()).face.charToGlyph.keys()


@settings(max_examples=25)
@given(logs(), scenarios)
def test_any_log_gets_its_sheet(log, scenario):
    report = build_sheet(Case(log, scenario, STANDARD_BOOK, "ja"))
    assert render_file([report], "pdf", "ja").startswith(b"%PDF")
    assert "nan" not in "".join(
        str(cell) for block in report.blocks for row in getattr(block, "rows", []) for cell in row.cells
    )


def test_a_defective_log_gets_its_fault_and_no_result():
    log = Log("B", 35, 137, (Stratum(5, "砂"), Stratum(3, "砂")), (Test(1, 5),))
    assert "out of order" in PdfReader(io.BytesIO(file_for(log, Scenario(), "pdf"))).pages[0].extract_text()


def test_a_test_on_a_boundary_is_printed_with_the_load_factor_of_its_own_stratum():
    halved = Adjustment("site response", load_factor=0.5)
    strata = (Stratum(4, "砂", adjustment=halved), Stratum(10, "砂"))
    log = Log("B", 35, 137, strata, tests=(Test(4, 5), Test(10, 5)), water_m=0)
    sheet = openpyxl.load_workbook(io.BytesIO(file_for(log, Scenario(), "xlsx"))).active
    # rd = 1 − 0.015 z, at 4 m and at the very bottom of the log.
    assert [row["rd"] for row in table_with(sheet, "rd")[:2]] == [0.94 * 0.5, 0.85]


# Loose sand liquefies from 2 m to 6 m, and again from 8 m to 9 m.
TWO_SANDS = Log(
    "B", 35, 137, water_m=1, elevation_m=5.25,
    strata=(Stratum(2, "粘土"), Stratum(6, "砂"), Stratum(8, "粘土"), Stratum(9, "細砂"), Stratum(12, "砂岩")),
    tests=(Test(1, 5), Test(3, 2), Test(5, 2), Test(7, 5), Test(8.5, 2), Test(10, 50)),
)  # fmt: skip


def worksheet(log):
    return openpyxl.load_workbook(io.BytesIO(file_for(log, Scenario(), "xlsx"))).active


def figure_labels(log):
    blocks = build_sheet(Case(log, Scenario(), STANDARD_BOOK, "en")).blocks
    figure = next(block for block in blocks if block.kind == "figure")
    return {getattr(part, "text", "") for part in figure.scene.parts}


def pdf_text(log, language="en", book=STANDARD_BOOK):
    content = render_file([build_sheet(Case(log, Scenario(), book, language))], "pdf", language)
    return "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)


def test_h2_adds_up_the_layers_that_liquefy():
    (result,) = table_with(worksheet(TWO_SANDS), "Degree by AIJ's Dcy")
    assert (result["Crust H1 (m)"], result["Liquefied H2 (m)"]) == (2, 5)


def test_h2_of_a_log_that_ends_in_soil_is_a_lower_bound():
    ends_in_clay = replace(TWO_SANDS, strata=(*TWO_SANDS.strata[:4], Stratum(10.5, "粘土")))
    assert "5.00 +" in pdf_text(ends_in_clay)
    assert "5.00 +" not in pdf_text(TWO_SANDS)


def test_dcy_is_the_settlement_of_the_ground_and_s_has_another_name():
    sheet = openpyxl.load_workbook(io.BytesIO(file_for(TWO_SANDS, Scenario(Method.AIJ2019_DCY), "xlsx"))).active
    (result,) = table_with(sheet, "Degree by AIJ's Dcy")
    *slices, _sum = table_with(sheet, "ΔDcy (cm)")
    assert result["Ground settlement Dcy (cm)"] == pytest.approx(sum(row["ΔDcy (cm)"] or 0 for row in slices), abs=0.1)
    *slices, _sum = table_with(sheet, "ΔS (cm)")
    assert result["Cross-check: Ishihara's S (cm)"] == pytest.approx(sum(row["ΔS (cm)"] for row in slices), abs=0.1)


def test_elevations_stand_beside_depths():
    sheet = worksheet(TWO_SANDS)
    for head in ("Judged as", "FL", "ΔS (cm)"):
        row = next(row for row in table_with(sheet, head) if row["Top (m)"] == 4)
        assert (row["Top elev. (m)"], row["Bottom elev. (m)"]) == (1.25, -0.75)
    assert table_with(sheet, "γw (kN/m³)")[0]["Elevation of hw (m)"] == 4.25
    assert {"Elevation (m)", "5.25", "-4.75"} <= figure_labels(TWO_SANDS)


def test_an_unknown_collar_leaves_no_empty_column():
    text = pdf_text(replace(TWO_SANDS, elevation_m=None, water_readings=(WaterReading(1),)))
    assert "Not recorded" in text
    assert "elev." not in text
    assert "Elevation" not in text


@pytest.mark.parametrize(
    ("change", "first_soil", "first_bottom_m", "surface_m"),
    [
        (GroundChange(GroundChangeKind.CUT, 2.5, "levelled"), "砂", 1.5, 2.75),
        (GroundChange(GroundChangeKind.FILLED, 0.5, "levelled"), "調査後の盛土", 0.5, 5.75),
    ],
)
def test_a_stated_ground_level_is_the_origin_of_tables_and_figure(change, first_soil, first_bottom_m, surface_m):
    log = replace(TWO_SANDS, ground_change=change)
    sheet = worksheet(log)
    first = table_with(sheet, "Judged as")[0]
    assert (first["Soil name"], first["Bottom (m)"], first["Top elev. (m)"]) == (first_soil, first_bottom_m, surface_m)
    assert f"{surface_m:.2f}" in figure_labels(log)
    facts = {line[0].value: line[2].value for line in sheet.iter_rows()}
    assert facts["Collar elevation"] == "5.25 m"
    assert facts["Depths are from"].endswith(f"elevation {surface_m:.2f} m, reason: levelled")


def test_water_readings_are_listed_with_kind_date_and_use():
    log = replace(
        TWO_SANDS,
        water_readings=(WaterReading(2.4, "2020-05-02", "泥水位"), WaterReading(1, "2020-05-01", "無水掘り")),
        unused_water_readings=(UnusedWaterReading(UnusedWaterReason.DRY, "2020-04-30"),),
    )
    assert [list(row.values()) for row in table_with(worksheet(log), "Kind")] == [
        ["2020-05-02", "泥水位", 2.4, 2.85, "–"],
        ["2020-05-01", "無水掘り", 1, 4.25, "Used"],
        ["2020-04-30", "–", "–", "–", "Not used: The hole is recorded as dry"],
    ]


def test_the_sheet_names_its_soil_defaults_and_no_city():
    assert "Cautious defaults" in pdf_text(TWO_SANDS)
    assert "JRA's typical values" in pdf_text(TWO_SANDS, book=JRA_BOOK)
    assert "Fukui" not in pdf_text(LOG)
    assert "福井" not in pdf_text(LOG, "ja")


def test_author_and_checker_have_a_place_to_sign():
    assert all(words in pdf_text(TWO_SANDS, "ja") for words in ("作成", "照査", "氏名", "日付", "印"))
    boxes = table_with(worksheet(TWO_SANDS), "Seal")
    assert boxes == [{"Name": None, "Date": None, "Seal": None}] * 2

"""The calculation sheet's table of the water levels that were recorded in the hole."""

from boreholes.logs.model import Log, WaterReading
from ekijoka.documents.blocks import Cell, DataTable, Row, number_cell
from evaluation.reports.calc_sheet_tables import NO_VALUE
from evaluation.reports.case import Case


def water_grid(case: Case) -> DataTable | None:
    """Return every record of the water level with its kind and date, or None if the log has none.

    The depths are those of the survey, from the collar, whatever level the log is judged from.
    """
    log = case.log
    rows = []
    for reading in log.water_readings:
        use = case.translate("採用", "Used") if _is_used(log, reading) else ""
        rows.append(_row(case, reading.date, reading.kind, reading.depth_m, use))
    for unused in log.unused_water_readings:
        use = case.translate("不採用: ", "Not used: ") + unused.reason.label.in_language(case.language)
        rows.append(_row(case, unused.date, unused.kind, unused.depth_m, use))
    if not rows:
        return None

    heads = [
        case.translate("測定日", "Date"),
        case.translate("種別", "Kind"),
        case.translate("孔口からの深度 (m)", "Depth from the collar (m)"),
    ]
    if log.elevation_m is not None:
        heads.append(case.translate("標高 (m)", "Elevation (m)"))
    heads.append(case.translate("計算での扱い", "In the calculation"))
    note = ""
    if log.water_chosen:
        note = case.translate("計算に使う水位は、職員が設定しています。", "Staff have set the level that is used.")
    return DataTable(case.translate("孔内水位の記録", "Water readings"), heads, rows, note)


def _is_used(log: Log, reading: WaterReading) -> bool:
    """Return whether the log is judged by this reading. Water above the ground counts as at the surface."""
    return max(reading.depth_m, 0.0) == log.water_m


def _row(case: Case, date: str, kind: str, depth_m: float | None, use: str) -> Row:
    cells: list[Cell] = [date, kind, number_cell(depth_m)]
    collar_m = case.log.elevation_m
    if collar_m is not None:
        cells.append("" if depth_m is None else number_cell(collar_m - depth_m))
    cells.append(use)
    return Row([cell or NO_VALUE for cell in cells])

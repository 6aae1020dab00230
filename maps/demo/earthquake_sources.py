"""The demo town's earthquake sources, all of them invented."""

from maps.demo.geography import ORIGIN_LAT, ORIGIN_LON

_COLUMNS = (
    "name group weight kind mw lat lon depth_km length_km width_km strike dip "
    "annual_rate b_value mw_max mean_interval_yr elapsed_yr alpha"
).split()
_TRENCH_GROUP = "架空海溝の地震"
_BACKGROUND_SPACING_DEGREES = 0.2

Source = dict[str, str]  # a row of the table, by column


def build_source_table() -> tuple[str, bytes]:
    """Return the name and the content of a CSV file of sources, such as staff would upload."""
    lines = [",".join(_COLUMNS)]
    for source in [*_trench_sources(), *_nearby_sources(), *_background_sources()]:
        lines.append(",".join(source.get(column, "") for column in _COLUMNS))
    text = "\n".join(lines) + "\n"
    return "demo-sources.csv", text.encode("utf-8-sig")


def _source(name: str, north: float, east: float, **cells: str) -> Source:
    """Return the row of a source that lies so many degrees north and east of the town."""
    return {"name": name, "lat": f"{ORIGIN_LAT + north:.3f}", "lon": f"{ORIGIN_LON + east:.3f}", **cells}


def _trench_sources() -> list[Source]:
    """Return two ways in which one trench may break. Only the first row of their group gives the recurrence."""
    shared = {
        "group": _TRENCH_GROUP,
        "kind": "interface",
        "depth_km": "10",
        "width_km": "90",
        "strike": "255",
        "dip": "12",
    }
    whole = _source(
        "全域",
        north=-0.9,
        east=1.3,
        weight="0.3",
        mw="8.4",
        length_km="260",
        mean_interval_yr="180",
        elapsed_yr="110",
        alpha="0.24",
    )
    eastern_part = _source("東側", north=-0.9, east=1.3, weight="0.7", mw="8.0", length_km="120")
    return [whole | shared, eastern_part | shared]


def _nearby_sources() -> list[Source]:
    """Return a fault with one characteristic earthquake, a fault zone with a range of them, and a deep point source."""
    bay_fault = _source(
        "架空湾断層",
        north=-0.12,
        east=-0.16,
        kind="crustal",
        mw="6.9",
        depth_km="2",
        length_km="36",
        width_km="16",
        strike="20",
        dip="60",
        mean_interval_yr="3000",
        elapsed_yr="2700",
        alpha="0.24",
    )
    offshore_fault_zone = _source(
        "架空沖断層帯",
        north=-0.3,
        east=0.1,
        kind="crustal",
        mw="6.0",
        depth_km="3",
        length_km="60",
        width_km="15",
        strike="70",
        dip="90",
        annual_rate="0.002",
        b_value="0.9",
        mw_max="7.1",
    )
    intraslab = _source(
        "架空プレート内の地震",
        north=0.15,
        east=0.3,
        kind="intraslab",
        mw="7.0",
        depth_km="55",
        annual_rate="0.003",
    )
    return [bay_fault, offshore_fault_zone, intraslab]


def _background_sources() -> list[Source]:
    """Return a grid of seven by seven points around the town, for the earthquakes that have no known fault."""
    offsets = [_BACKGROUND_SPACING_DEGREES * step for step in range(-3, 4)]
    sources = []
    for north in offsets:
        for east in offsets:
            source = _source(
                "震源を特定しない地震",
                north=north,
                east=east,
                kind="crustal",
                mw="5",
                depth_km="10",
                annual_rate="0.001",
                b_value="0.9",
                mw_max="6.8",
            )
            sources.append(source)
    return sources

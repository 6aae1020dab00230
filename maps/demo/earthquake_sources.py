"""The demo town's earthquakes, all invented."""

from maps.demo.geography import ORIGIN_LAT, ORIGIN_LON

_HEADER = (
    "name,group,weight,kind,mw,lat,lon,depth_km,length_km,width_km,strike,dip,"
    "annual_rate,b_value,mw_max,mean_interval_yr,elapsed_yr,alpha"
)


def _at(north: float, east: float) -> str:
    return f"{ORIGIN_LAT + north:.3f},{ORIGIN_LON + east:.3f}"


def source_table() -> tuple[str, bytes]:
    trench = "架空海溝の地震"
    rows = [
        f"全域,{trench},0.3,interface,8.4,{_at(-0.9, 1.3)},10,260,90,255,12,,,,180,110,0.24",
        f"東側,{trench},0.7,interface,8.0,{_at(-0.9, 1.3)},10,120,90,255,12,,,,,,",
        f"架空湾断層,,,crustal,6.9,{_at(-0.12, -0.16)},2,36,16,20,60,,,,3000,2700,0.24",
        f"架空沖断層帯,,,crustal,6.0,{_at(-0.3, 0.1)},3,60,15,70,90,0.002,0.9,7.1,,,",
        f"架空プレート内の地震,,,intraslab,7.0,{_at(0.15, 0.3)},55,,,,,0.003,,,,,",
    ]
    steps = [0.2 * step for step in range(-3, 4)]
    rows += [
        f"震源を特定しない地震,,,crustal,5,{_at(north, east)},10,,,,,0.001,0.9,6.8,,,"
        for north in steps
        for east in steps
    ]
    return "demo-sources.csv", "\n".join([_HEADER, *rows, ""]).encode("utf-8-sig")

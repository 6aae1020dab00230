"""Invented input files, and a short way to read them."""

import io
import json
import zipfile
from typing import NamedTuple

import openpyxl

from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers import reading
from boreholes.readers.reading import Reading
from boreholes.readers.walk import Walker
from ekijoka.problems import Problem, Severity

_STRATUM_TAGS = {
    "1.10": ("地質区分", "深度", "地質名称1"),
    "2.00": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "2.01": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "2.10": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "3.00": ("岩石土区分", "下端深度", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
    "5.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}
VERSIONS = list(_STRATUM_TAGS)
HEADER = "name,lat,lon,water_m,bottom_m,soil,origin,unit_weight,depth_m,n,fc,clay,ip,d50,d10"


def record(tag, **fields):
    return f"<{tag}>" + "".join(f"<{tag}_{k}>{v}</{tag}_{k}>" for k, v in fields.items()) + f"</{tag}>\n"


def spt(start, blows, run, remark=""):
    return record("標準貫入試験", 開始深度=start, 合計打撃回数=blows, 合計貫入量=run, 備考=remark)


def water(level, **fields):
    return record("孔内水位", 孔内水位=level, **fields)


def boring_xml(
    name="B-1",
    version="3.00",
    lat=("34", "30", "00"),
    lon=("137", "30", "00"),
    datum="1",
    strata=(("20.45", "砂"),),
    core=None,
    encoding="cp932",
    header="",
):
    """By default 20 m of loose wet sand, N 3, 4, 5, 6, 3, …: rank C by every method."""
    run = 300 if version >= "4" else 30
    if core is None:
        core = "".join(spt(f"{i + 1}.15", 3 + i % 4, run) for i in range(20)) + water("1.00")
    tag, bottom, soil = _STRATUM_TAGS[version]
    position = "".join(
        f"<{axis}_{unit}>{value}</{axis}_{unit}>"
        for axis, parts in (("経度", lon), ("緯度", lat))
        for unit, value in zip("度分秒", parts, strict=True)
    )
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}">\n<標題情報>\n'
        f"<調査基本情報><調査名>試験</調査名><ボーリング名>{name}</ボーリング名></調査基本情報>\n"
        f"<経度緯度情報>{position}<測地系>{datum}</測地系></経度緯度情報>{header}\n</標題情報>\n<コア情報>\n"
        + "".join(record(tag, **{bottom: depth, soil: words}) for depth, words in strata)
        + core
        + "</コア情報>\n</ボーリング情報>\n"
    ).encode(encoding)


def _elements(**fields):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in fields.items())


def lab_list(folder, point, *samples):
    """Each sample is a dict of elements, with 上端深度 and 下端深度 among them."""
    rows = "".join(f"<試験情報>{_elements(**sample)}</試験情報>\n" for sample in samples)
    heading = f"<標題情報><位置情報>{_elements(地点名=point, フォルダ名=folder)}</位置情報></標題情報>"
    return f"<SOILTESTLIST>{heading}\n{rows}</SOILTESTLIST>".encode("cp932")


def lab_sheet(test, folder, point, top, **values):
    place = _elements(地点名=point, フォルダ名=folder, 上端深度=top, 下端深度=top + 0.3)
    root = f"土の{test}試験データシート情報"
    body = f"<標題情報><位置情報>{place}</位置情報></標題情報>\n<試験情報>{_elements(**values)}</試験情報>"
    return f"<{root}>{body}</{root}>".encode("cp932")


def sounding_xml(rows):
    """Each row is load, half turns, depth, penetration and half turns a metre."""
    names = ("荷重", "半回転数", "貫入深さ", "貫入量", "貫入量1m当たりの半回転数")
    measured = "".join(f"<測定>{_elements(**dict(zip(names, row, strict=True)))}</測定>\n" for row in rows)
    lat, lon = _elements(緯度_度=34, 緯度_分=30, 緯度_秒=0), _elements(経度_度=137, 経度_分=30, 経度_秒=0)
    place = _elements(地点名="S-1", 経度=lon, 緯度=lat, 測地系=1)
    root = "スウェーデン式サウンディング試験データシート情報"
    body = f"<標題情報><位置情報>{place}</位置情報></標題情報>\n<試験情報>{measured}</試験情報>"
    return f"<{root}>{body}</{root}>".encode("cp932")


def table_csv(*boreholes):
    """Each borehole is (name, lat, lon, N, depth in m): uniform sand, with water at 1 m."""
    rows = [
        f"{name},{lat},{lon},1.0,{depth + 0.45},砂,alluvial,18,{i + 1.3},{n},5,0,NP,0.3,0.1"
        for name, lat, lon, n, depth in boreholes
        for i in range(depth)
    ]
    return "\n".join([HEADER, *rows, ""]).encode()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


class Read(NamedTuple):
    readings: list[Reading]
    problems: list[Problem]
    passed_over: int

    @property
    def logs(self):
        return [each.log for each in self.readings]

    @property
    def log(self):
        assert not self.errors
        (only,) = self.logs
        return only

    def said(self, severity):
        return [f"{p.source}: {p.place.en}: {p.message.en}" for p in self.problems if p.severity is severity]

    @property
    def errors(self):
        return self.said(Severity.ERROR)

    @property
    def error(self):
        (only,) = self.errors
        return only

    @property
    def warnings(self):
        return self.said(Severity.WARNING)


def _collected(walker, members, book):
    readings, problems = reading.read_members(members, book)
    return Read(readings, walker.problems + problems + [p for r in readings for p in r.problems], walker.passed_over)


def read(name, content, book=STANDARD_BOOK):
    walker = Walker()
    content = content.encode() if isinstance(content, str) else content
    return _collected(walker, walker.walk_file(name, len(content), lambda: io.BytesIO(content), named=True), book)


def read_paths(*paths):
    walker = Walker()
    return _collected(walker, (member for path in paths for member in walker.walk_path(path)), STANDARD_BOOK)


def geojson(*features, **members):
    """Each feature is a shapely geometry, or one with its properties."""
    pairs = [each if isinstance(each, tuple) else (each, {}) for each in features]
    listed = [{"type": "Feature", "geometry": shape and shape.__geo_interface__, "properties": p} for shape, p in pairs]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members}, ensure_ascii=False).encode()


def knet(gal, direction="N-S"):
    """A record of 100 Hz in K-NET's layout, with an offset in its counts as real ones have."""
    labels = ["Origin Time", "Lat.", "Long.", "Depth. (km)", "Mag.", "Station Code", "Station Lat.", "Station Long."]
    header = dict.fromkeys([*labels, "Station Height(m)"], "1") | {
        "Record Time": "2025/01/02 03:04:05",
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": len(gal) // 100,
        "Dir.": direction,
        "Scale Factor": "3920(gal)/6182761",
        "Max. Acc. (gal)": f"{abs(gal - gal.mean()).max():.3f}",
        "Last Correction": "",
        "Memo.": "",
    }
    counts = [f"{round(value * 6182761 / 3920) - 5000:8d} " for value in gal]
    rows = ("".join(counts[start : start + 8]) for start in range(0, len(counts), 8))
    return "\n".join([*(f"{label:18}{value}" for label, value in header.items()), *rows, ""]).encode()

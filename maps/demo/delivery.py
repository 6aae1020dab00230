"""Writes the invented borings as a zip of boring XML 3.00, as a survey firm would deliver them."""

import io
import zipfile

from lxml import etree
from lxml.builder import E

from maps.demo.ground import Boring, invent_borings

_SURVEY_NAME = "架空の町（デモ） Invented town (demo)"
_PROLOGUE = '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">'
_WORLD_DATUM = "1"
_NO_WATER_LEVEL = "-99.99"


def build_delivery_zip() -> bytes:
    """Return a zip with an XML file for each of the town's borings."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, boring in enumerate(invent_borings(), 1):
            archive.writestr(f"BORING/DATA/BED{number:04d}.XML", build_boring_xml(boring))
    return buffer.getvalue()


def build_boring_xml(boring: Boring) -> bytes:
    """Return one boring as a file of boring XML 3.00, encoded in CP932."""
    root = E("ボーリング情報", _header(boring), _core(boring), DTD_version="3.00")
    return etree.tostring(root, encoding="unicode", pretty_print=True, doctype=_PROLOGUE).encode("cp932")


def _header(boring: Boring) -> etree._Element:
    """Return the element that holds the boring's name, position and elevation."""
    names = E("調査基本情報", E("調査名", _SURVEY_NAME), E("ボーリング名", boring.name))
    position = E(
        "経度緯度情報",
        *_degrees_minutes_seconds("経度", boring.lon),
        *_degrees_minutes_seconds("緯度", boring.lat),
        E("測地系", _WORLD_DATUM),
    )
    elevation = E("ボーリング基本情報", E("孔口標高", f"{boring.elevation_m:.2f}"))
    return E("標題情報", names, position, elevation)


def _degrees_minutes_seconds(axis: str, angle: float) -> list[etree._Element]:
    total_minutes, hundredths_of_second = divmod(round(angle * 360_000), 6000)
    degrees, minutes = divmod(total_minutes, 60)
    return [
        E(f"{axis}_度", str(degrees)),
        E(f"{axis}_分", str(minutes)),
        E(f"{axis}_秒", f"{hundredths_of_second / 100:.2f}"),
    ]


def _core(boring: Boring) -> etree._Element:
    """Return the element that holds the soils, the penetration tests, the geological ages and the water level."""
    core = E("コア情報")
    for layer in boring.layers:
        core.append(_record("岩石土区分", 下端深度=f"{layer.bottom_m:.2f}", 岩石土名=layer.name))

    for start_m, blows, penetration_cm in boring.tests:
        core.append(_record("標準貫入試験", 開始深度=f"{start_m:.2f}", 合計打撃回数=blows, 合計貫入量=penetration_cm))

    top_m = 0.0
    for layer in boring.layers:
        if layer.is_pleistocene:
            age = _record("地質時代", 上端深度=f"{top_m:.2f}", 下端深度=f"{layer.bottom_m:.2f}", 地質時代名="更新世")
            core.append(age)
        top_m = layer.bottom_m

    water_level = _NO_WATER_LEVEL if boring.water_m is None else f"{boring.water_m:.2f}"
    core.append(_record("孔内水位", 孔内水位=water_level))
    return core


def _record(tag: str, **fields: object) -> etree._Element:
    """Return an element with a child for each field. The format starts each child's tag with its parent's."""
    children = [E(f"{tag}_{name}", str(value)) for name, value in fields.items()]
    return E(tag, *children)

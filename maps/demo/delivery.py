"""The invented borings as a zip of boring XML 3.00, as a survey firm would deliver them."""

import io
import zipfile

from lxml import etree
from lxml.builder import E

from maps.demo.ground import Boring, borings

SURVEY = "架空の町（デモ） Invented town (demo)"


def delivery_zip() -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, boring in enumerate(borings(), 1):
            archive.writestr(f"BORING/DATA/BED{number:04d}.XML", document(boring))
    return packed.getvalue()


def _record(tag: str, **fields: object) -> etree._Element:
    return E(tag, *(E(f"{tag}_{name}", str(value)) for name, value in fields.items()))


def _sexagesimal(axis: str, angle: float) -> list[etree._Element]:
    minutes, hundredths = divmod(round(angle * 360_000), 6000)
    parts = {"度": str(minutes // 60), "分": str(minutes % 60), "秒": f"{hundredths / 100:.2f}"}
    return [E(f"{axis}_{unit}", value) for unit, value in parts.items()]


def document(boring: Boring) -> bytes:
    tops = [0.0, *(layer.bottom_m for layer in boring.layers)]
    root = E(
        "ボーリング情報",
        E(
            "標題情報",
            E("調査基本情報", E("調査名", SURVEY), E("ボーリング名", boring.name)),
            E(
                "経度緯度情報",
                *_sexagesimal("経度", boring.lon),
                *_sexagesimal("緯度", boring.lat),
                E("測地系", "1"),
            ),
            E("ボーリング基本情報", E("孔口標高", f"{boring.elevation_m:.2f}")),
        ),
        E(
            "コア情報",
            *(_record("岩石土区分", 下端深度=f"{bed.bottom_m:.2f}", 岩石土名=bed.name) for bed in boring.layers),
            *(
                _record("標準貫入試験", 開始深度=f"{start:.2f}", 合計打撃回数=blows, 合計貫入量=run)
                for start, blows, run in boring.tests
            ),
            *(
                _record("地質時代", 上端深度=f"{top:.2f}", 下端深度=f"{layer.bottom_m:.2f}", 地質時代名="更新世")
                for top, layer in zip(tops, boring.layers, strict=False)
                if layer.old
            ),
            _record("孔内水位", 孔内水位="-99.99" if boring.water_m is None else f"{boring.water_m:.2f}"),
        ),
        DTD_version="3.00",
    )
    doctype = '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">'
    return etree.tostring(root, encoding="unicode", pretty_print=True, doctype=doctype).encode("cp932")

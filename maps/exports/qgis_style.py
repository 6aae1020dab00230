"""A QGIS style, so that a file opens in the map's own colours and hatching."""

from lxml import etree
from lxml.builder import E

from maps.drawing.styles import Colour, Look, Pattern
from maps.exports.feature_tables import Sheet


def qml(sheet: Sheet) -> str:
    categories = [
        E.category(value=value, label=label, symbol=str(position), render="true")
        for position, (value, (label, _)) in enumerate(sheet.styles.items())
    ]
    symbols = [
        E.symbol(*_fills(look), name=str(position), type="fill", alpha="0.75")
        for position, (_, look) in enumerate(sheet.styles.values())
    ]
    renderer = E(
        "renderer-v2", E.categories(*categories), E.symbols(*symbols), type="categorizedSymbol", attr=sheet.styled_by
    )
    return etree.tostring(E.qgis(renderer, version="3.22", styleCategories="Symbology"), encoding="unicode")


def _fills(look: Look) -> list[etree._Element]:
    hatching = [_fill(look.ink, "b_diagonal")] if look.pattern is Pattern.HATCHED else []
    return [_fill(look.colour, "solid"), *hatching]


def _fill(colour: Colour, style: str) -> etree._Element:
    settings = {"color": "{},{},{},255".format(*colour), "style": style, "outline_style": "no"}
    options = (E.Option(name=name, value=value, type="QString") for name, value in settings.items())
    return E.layer(E.Option(*options, type="Map"), {"class": "SimpleFill"})

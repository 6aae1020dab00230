"""Writes QGIS styles, so that an exported file opens in the map's own colours and patterns."""

from lxml import etree
from lxml.builder import E

from maps.drawing.styles import AreaStyle, Colour, Pattern
from maps.exports.feature_tables import FeatureTable


def to_qml(table: FeatureTable) -> str:
    """Return the text of a .qml file, with a symbol for each of the table's categories."""
    categories = E.categories()
    symbols = E.symbols()
    for number, (value, category) in enumerate(table.categories.items()):
        categories.append(E.category(value=value, label=category.label, symbol=str(number), render="true"))
        symbols.append(_symbol(str(number), category.style))
    renderer = E("renderer-v2", categories, symbols, type="categorizedSymbol", attr=_category_expression(table))
    return etree.tostring(E.qgis(renderer, version="3.22", styleCategories="Symbology"), encoding="unicode")


def _category_expression(table: FeatureTable) -> str:
    """Return the field, or the QGIS expression, whose value names a shape's category."""
    if len(table.styled_by) == 1:
        return table.styled_by[0]
    fields = ", ".join(f'"{column}"' for column in table.styled_by)
    return f"concat({fields})"


def _symbol(name: str, style: AreaStyle) -> etree._Element:
    symbol = E.symbol(name=name, type="fill", alpha="0.75")
    symbol.append(_fill_layer(style.colour, brush="solid"))
    if style.stipple:
        symbol.append(_fill_layer(style.stipple, brush="dense6"))
    if style.pattern is Pattern.HATCHED:
        symbol.append(_fill_layer(style.ink, brush="b_diagonal"))
    return symbol


def _fill_layer(colour: Colour, brush: str) -> etree._Element:
    red, green, blue = colour
    settings = {"color": f"{red},{green},{blue},255", "style": brush, "outline_style": "no"}
    options = [E.Option(name=name, value=value, type="QString") for name, value in settings.items()]
    return E.layer(E.Option(*options, type="Map"), {"class": "SimpleFill"})

"""The drawing of each lesson on the learning pages.

A drawing is a row of captioned panels. Lengths are in the scene's pixels, and y runs downward.
"""

from collections.abc import Callable
from typing import NamedTuple

from ekijoka.figures.scene import INK, Disc, Label, Scene, Shape, arrow, box, line, transform_shapes
from ekijoka.text import Text
from maps.drawing import styles
from maps.drawing.ground_pictures import CLAY, FIRM, LIQUEFIED, SAND, WATER, house_shapes

_WIDTH = 360
_HEIGHT = 170
_LEFT = 4  # the edges of ground that runs across all the panels
_RIGHT = 356

# The heights at which the parts of most drawings lie.
_SURFACE_Y = 72
_SAND_TOP_Y = 86
_SAND_BOTTOM_Y = 132
_BOTTOM_Y = 148
_CAPTION_Y = 164

_PALE_WATER = "#cfe6f7"
_GRAIN = "#d9b95c"
_COMPACTED_SAND = "#b3924a"
_WHITE = "#ffffff"
_GREY = "#777777"
_DARK_GREY = "#444444"
_SLATE = "#56657a"
_RED = "#b50000"


def draw_lesson_figure(slug: str, language: str) -> Scene:
    """Return the drawing of the lesson with this slug."""
    figure = _FIGURES[slug]
    scene = Scene(_WIDTH, _HEIGHT, figure.description.in_language(language))
    figure.draw(scene, language)
    return scene


def _add_panels(scene: Scene, language: str, *captions: Text) -> list[float]:
    """Divide the scene into equal panels, write a caption under each, and return the x of each one's middle."""
    panel_width = _WIDTH / len(captions)
    middles = []
    for position, caption in enumerate(captions):
        x = panel_width * (position + 0.5)
        scene.add(Label(x, _CAPTION_Y, caption.in_language(language), anchor="middle", size=12))
        middles.append(x)
    return middles


def _add_house(scene: Scene, x: float, y: float = _SURFACE_Y, tilt_degrees: float = 0) -> None:
    house = house_shapes(width_m=8, foundation_height_m=0.5)
    scene.add(*transform_shapes(house, (x, y), 7.5, tilt_degrees))


def _add_ground(scene: Scene, left: float, right: float, sand_colour: str = SAND) -> None:
    """Draw a crust of clay over a layer of sand, on a firm base."""
    scene.add(box(left, _SURFACE_Y, right, _SAND_TOP_Y, CLAY))
    scene.add(box(left, _SAND_TOP_Y, right, _SAND_BOTTOM_Y, sand_colour))
    scene.add(box(left, _SAND_BOTTOM_Y, right, _BOTTOM_Y, FIRM))
    scene.add(line((left, _SURFACE_Y), (right, _SURFACE_Y)))


def _centred_box(x: float, half_width: float, top: float, bottom: float, fill: str, stroke: str = "") -> Shape:
    return box(x - half_width, top, x + half_width, bottom, fill, stroke)


def _draw_mechanism(scene: Scene, language: str) -> None:
    before, during, after = _add_panels(
        scene,
        language,
        Text("地震の前", "Before"),
        Text("ゆれている間", "While it shakes"),
        Text("地震の後", "After"),
    )
    settled_surface_y = _SURFACE_Y + 6
    for x, top in ((before, _SURFACE_Y), (during, _SURFACE_Y), (after, settled_surface_y)):
        scene.add(_centred_box(x, 54, top, _BOTTOM_Y, _PALE_WATER, "#666666"))
    _add_loose_grains(scene, before)
    _add_floating_grains(scene, during)
    _add_packed_grains(scene, after)
    _add_house(scene, before)
    _add_house(scene, during, _SURFACE_Y + 3, tilt_degrees=2)
    _add_house(scene, after, _SURFACE_Y + 11, tilt_degrees=7)
    for x in (during - 45, during + 45):
        scene.add(*arrow((x, 76), (x, 50), WATER))


def _grain(x: float, y: float) -> Disc:
    return Disc(x, y, 9, _GRAIN, INK)


def _add_loose_grains(scene: Scene, middle: float) -> None:
    """Draw grains that stand on one another in a square pattern, with wide pores."""
    for column in range(6):
        for row in range(4):
            scene.add(_grain(middle - 45 + 18 * column, 84 + 18 * row))


def _add_floating_grains(scene: Scene, middle: float) -> None:
    """Draw staggered grains that do not touch."""
    for column in range(4):
        for row in range(3):
            x = middle - 42 + 26 * column + 7 * (row % 2)
            y = 91 + 22 * row + 4 * (column % 2)
            scene.add(_grain(x, y))


def _add_packed_grains(scene: Scene, middle: float) -> None:
    """Draw grains from the bottom up, with each row lying in the hollows of the one below."""
    for row in range(4):
        stagger = row % 2
        for column in range(6 - stagger):
            scene.add(_grain(middle - 45 + 18 * column + 9 * stagger, 139 - 15.6 * row))


def _draw_damage(scene: Scene, language: str) -> None:
    _add_ground(scene, _LEFT, _RIGHT, sand_colour=LIQUEFIED)
    house, boil, manhole = _add_panels(
        scene,
        language,
        Text("沈下と傾き", "Sinking and tilt"),
        Text("砂と水の噴出", "Sand and water erupt"),
        Text("管の破損・浮上", "Pipes break or rise"),
    )
    _add_house(scene, house, _SURFACE_Y + 8, tilt_degrees=-7)
    _add_sand_boil(scene, boil)
    _add_risen_manhole(scene, manhole)


def _add_sand_boil(scene: Scene, x: float) -> None:
    cone = Shape([(x - 40, _SURFACE_Y), (x - 6, 60), (x + 6, 60), (x + 40, _SURFACE_Y)], _GRAIN, INK)
    vent = line((x + 3, 92), (x - 3, 80), (x, 62), colour=WATER, width=3)
    scene.add(cone, vent)
    for spread in (-18, 0, 18):
        scene.add(*arrow((x + spread / 5, 58), (x + spread, 32 + abs(spread) / 2), WATER))


def _add_risen_manhole(scene: Scene, x: float) -> None:
    left_pipe = line((x - 54, 108), (x - 18, 106), colour=_DARK_GREY, width=6)
    right_pipe = line((x + 18, 104), (x + 54, 108), colour=_DARK_GREY, width=6)
    shaft = _centred_box(x, 11, 50, 98, "#dddddd", INK)
    lid = _centred_box(x, 14, 46, 51, _DARK_GREY)
    scene.add(left_pipe, right_pipe, shaft, lid)
    scene.add(*arrow((x + 28, 66), (x + 28, 42)))


def _draw_lateral_spreading(scene: Scene, language: str) -> None:
    before, after = _add_panels(
        scene,
        language,
        Text("地震の前", "Before"),
        Text("地盤が川のほうへ流れる", "The ground flows to the river"),
    )
    for x in (before, after):
        scene.add(_centred_box(x, 86, 100, _SAND_BOTTOM_Y, _PALE_WATER))
        scene.add(_centred_box(x, 86, _SAND_BOTTOM_Y, _BOTTOM_Y, FIRM))
    _add_ground(scene, before - 86, before + 30)
    scene.add(box(before + 30, _SURFACE_Y - 4, before + 37, _SAND_BOTTOM_Y, _GREY, INK))
    scene.add(Label(before + 62, 121, Text("川", "River").in_language(language), anchor="middle", size=12))
    _add_house(scene, before - 22)
    _add_spread_bank(scene, after)


def _add_spread_bank(scene: Scene, x: float) -> None:
    """Draw a bank whose sand has pushed its wall over, with the crust broken into blocks that ride on the sand."""
    sand = [(x - 86, _SAND_TOP_Y), (x - 56, _SAND_TOP_Y), (x + 58, 98), (x + 42, _SAND_BOTTOM_Y)]
    scene.add(Shape([*sand, (x - 86, _SAND_BOTTOM_Y)], LIQUEFIED))
    scene.add(box(x - 86, _SURFACE_Y, x - 56, _SAND_TOP_Y, CLAY, INK))
    for offset, half_width, sinking in ((-13, 35, 5), (45, 15, 11)):
        block = _centred_box(0, half_width, 0, _SAND_TOP_Y - _SURFACE_Y, CLAY, INK)
        scene.add(*transform_shapes([block], (x + offset, _SURFACE_Y + sinking), degrees=6))
    wall = box(0, -58, 7, 0, _GREY, INK)
    scene.add(*transform_shapes([wall], (x + 41, _SAND_BOTTOM_Y), degrees=24))
    _add_house(scene, x - 13, _SURFACE_Y + 6, tilt_degrees=7)
    scene.add(*arrow((x - 50, 114), (x + 26, 114)))
    scene.add(*arrow((x + 34, 56), (x + 72, 60)))


def _draw_levels(scene: Scene, language: str) -> None:
    surface_y = 62  # higher than in the other drawings, to leave room for a deep layer
    scene.add(box(_LEFT, surface_y, _RIGHT, _BOTTOM_Y, CLAY))
    scene.add(line((_LEFT, surface_y), (_RIGHT, surface_y)))
    middles = _add_panels(
        scene,
        language,
        Text("深い・ない", "Deep, or none"),
        Text("やや浅い・軽い", "Shallower, or slight"),
        Text("浅く、激しい", "Shallow and severe"),
    )
    layer_top_by_level = {"A": 128, "B": 98, "C": 74}
    for x, (level, layer_top) in zip(middles, layer_top_by_level.items(), strict=True):
        scene.add(_centred_box(x, 54, layer_top, 142, LIQUEFIED))
        if level == "C":
            _add_house(scene, x + 10, surface_y + 5, tilt_degrees=5)
        else:
            _add_house(scene, x + 10, surface_y)
        swatch = box(x - 54, 26, x - 30, 48, styles.ZONES[level, 20].hex, INK)
        scene.add(swatch, Label(x - 42, 43, level, anchor="middle", size=16))
    layer_name = Text("液状化する層", "Liquefying layer").in_language(language)
    scene.add(Label(middles[-1], 114, layer_name, anchor="middle", size=12))


def _draw_surveys(scene: Scene, language: str) -> None:
    _add_ground(scene, _LEFT, _RIGHT)
    water_name = Text("地下水位", "Water table").in_language(language)
    scene.add(line((_LEFT, 92), (_RIGHT, 92), colour=WATER, width=2, dashed=True))
    scene.add(Label(_WIDTH / 2, 108, water_name, anchor="middle", colour=WATER, size=12))
    sounding, boring = _add_panels(
        scene,
        language,
        Text("スクリューウエイト貫入試験", "Screw weight sounding"),
        Text("ボーリング調査", "Boring"),
    )
    _add_sounding_rig(scene, sounding)
    _add_boring_rig(scene, boring)


def _add_sounding_rig(scene: Scene, x: float) -> None:
    rod = line((x, 28), (x, 116), width=2)
    handle = line((x - 20, 28), (x + 20, 28), width=3)
    weights = [_centred_box(x, 13, top, top + 6, _GREY, INK) for top in (42, 48, 54)]
    screw_point = Shape([(x - 4, 114), (x + 4, 114), (x, 126)], INK)
    scene.add(rod, handle, *weights, screw_point)


def _add_boring_rig(scene: Scene, x: float) -> None:
    tripod = line((x - 30, _SURFACE_Y), (x, 8), (x + 30, _SURFACE_Y), width=2)
    rope = line((x, 8), (x, 60))
    hammer = _centred_box(x, 6, 34, 50, _GREY, INK)
    casing = _centred_box(x, 3, 58, 144, _WHITE, INK)
    scene.add(tripod, rope, hammer, casing)


def _draw_countermeasures(scene: Scene, language: str) -> None:
    middles = _add_panels(
        scene,
        language,
        Text("締め固める", "Compact the ground"),
        Text("杭で支える", "Stand on piles"),
        Text("地下水位を下げる", "Lower the water"),
    )
    compacted, piled, drained = middles
    for x in middles:
        _add_ground(scene, x - 56, x + 56)
    for offset in (-40, -20, 0, 20, 40):
        scene.add(_centred_box(compacted + offset, 5, _SURFACE_Y, _SAND_BOTTOM_Y, _COMPACTED_SAND, INK))
    for offset in (-25, 0, 25):
        scene.add(_centred_box(piled + offset, 2, _SURFACE_Y, 142, _DARK_GREY))
    _add_lowered_water_table(scene, drained)
    for x in middles:
        _add_house(scene, x)


def _add_lowered_water_table(scene: Scene, x: float) -> None:
    old_level = line((x - 56, 84), (x + 56, 84), colour=WATER, dashed=True)
    new_level = line((x - 56, 120), (x + 56, 120), colour=WATER, width=2, dashed=True)
    drains = [Disc(x + offset, 120, 5, _WHITE, INK) for offset in (-44, 44)]
    scene.add(old_level, new_level, *arrow((x, 88), (x, 116), WATER), *drains)


def _draw_repair(scene: Scene, language: str) -> None:
    tilted, lifted = _add_panels(
        scene,
        language,
        Text("傾いた家を", "A tilted house"),
        Text("持ち上げて水平に戻す", "is jacked back to level"),
    )
    for x in (tilted, lifted):
        _add_ground(scene, x - 70, x + 70)
    _add_house(scene, tilted, _SURFACE_Y + 7, tilt_degrees=6)
    scene.add(*arrow((166, 50), (194, 50)))

    pit = _centred_box(lifted, 36, _SURFACE_Y, 90, _WHITE)
    scene.add(pit)
    for x in (lifted - 24, lifted + 24):
        pile = _centred_box(x, 2, 86, 142, _DARK_GREY)
        jack = _centred_box(x, 5, _SURFACE_Y, 87, _RED)
        scene.add(pile, jack)
    _add_house(scene, lifted)
    scene.add(*arrow((lifted + 48, 66), (lifted + 48, 38)))


def _draw_claiming_support(scene: Scene, language: str) -> None:
    camera, form, coin = _add_panels(
        scene,
        language,
        Text("1 写真を撮る", "1 Take photos"),
        Text("2 調査を申し込む", "2 Ask for inspection"),
        Text("3 支援・保険金", "3 Claim support"),
    )
    viewfinder = _centred_box(camera, 14, 48, 60, _SLATE, INK)
    camera_body = _centred_box(camera, 38, 58, 112, _SLATE, INK)
    lens_ring = Disc(camera, 85, 19, _WHITE, INK)
    lens = Disc(camera, 85, 11, _PALE_WATER, INK)
    scene.add(viewfinder, camera_body, lens_ring, lens)

    sheet = _centred_box(form, 32, 38, 124, _WHITE, INK)
    seal = Disc(form + 16, 108, 8, _WHITE, _RED)
    writing = [line((form - 22, y), (form + 22, y), colour=_GREY, width=2) for y in (54, 66, 78, 90)]
    scene.add(sheet, seal, *writing)

    scene.add(Disc(coin, 82, 34, SAND, INK))
    scene.add(Label(coin, 95, "¥", anchor="middle", size=36))
    scene.add(*arrow((108, 82), (136, 82)))
    scene.add(*arrow((224, 82), (254, 82)))


class _Figure(NamedTuple):
    draw: Callable[[Scene, str], None]  # takes the scene and the language
    description: Text  # for those who cannot see the drawing


# By the slug of the lesson.
_FIGURES = {
    "how": _Figure(
        _draw_mechanism,
        Text(
            "支え合っていた砂粒が、ゆれで水に浮き、沈んで詰まる様子",
            "Sand grains that hold each other up float apart in the shaking, then settle closer",
        ),
    ),
    "damage": _Figure(
        _draw_damage,
        Text(
            "傾いた家、噴き出す砂、浮き上がったマンホール",
            "A tilted house, erupting sand, and a manhole that has risen",
        ),
    ),
    "spreading": _Figure(
        _draw_lateral_spreading,
        Text(
            "液状化した地盤が護岸を押し出し、地面が割れて家ごと川のほうへ動く様子",
            "Liquefied ground pushes a river wall out, and the surface cracks and carries a house toward the river",
        ),
    ),
    "maps": _Figure(
        _draw_levels,
        Text(
            "液状化する層が浅く厚いほど、A、B、C の順に被害が出やすい",
            "The shallower and thicker the liquefying layer, the worse: A, B, C",
        ),
    ),
    "survey": _Figure(
        _draw_surveys,
        Text(
            "浅い層を調べる貫入試験と、深くまで土を採るボーリング",
            "A sounding of the shallow ground, and a boring that samples deep soil",
        ),
    ),
    "before": _Figure(
        _draw_countermeasures,
        Text("地盤の締固め、杭、地下水位の低下", "Compaction, piles, and a lowered water table"),
    ),
    "after": _Figure(
        _draw_repair,
        Text("傾いた家をジャッキで持ち上げる工事", "A tilted house is lifted on jacks"),
    ),
    "support": _Figure(
        _draw_claiming_support,
        Text("写真、調査の申込み、支援の申請の順", "Photos first, then an inspection, then the claims"),
    ),
}

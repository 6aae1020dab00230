"""The drawings of the learning pages."""

from collections.abc import Callable

from ekijoka.figures.scene import INK, Disc, Label, Scene, Shape, arrow, box, line, placed
from ekijoka.text import Text
from maps.drawing import styles
from maps.drawing.ground_pictures import CLAY, FIRM, LIQUEFIED, SAND, WATER, house_shapes

_WIDTH, _HEIGHT, _GROUND = 360, 170, 72
_POOL, _GRAIN = "#cfe6f7", "#d9b95c"
Say = Callable[[str, str], str]


def figure(slug: str, language: str) -> Scene:
    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    scene = Scene(_WIDTH, _HEIGHT, "")
    scene.description = _FIGURES[slug](scene, say)
    return scene


def _house(x: float, y: float = _GROUND, degrees: float = 0) -> list[Shape]:
    return placed(house_shapes(8, 0.5), (x, y), 7.5, degrees)


def _panels(scene: Scene, *captions: str) -> list[float]:
    """Returns the middle of each."""
    step = _WIDTH / len(captions)
    middles = [step * (position + 0.5) for position in range(len(captions))]
    scene.add(*(Label(x, 164, caption, "middle", size=12) for x, caption in zip(middles, captions, strict=True)))
    return middles


def _strata(scene: Scene, left: float, right: float, middle_colour: str = SAND) -> None:
    for top, bottom, colour in ((_GROUND, 86, CLAY), (86, 132, middle_colour), (132, 148, FIRM)):
        scene.add(box(left, top, right, bottom, colour))
    scene.add(line((left, _GROUND), (right, _GROUND)))


def _how(scene: Scene, say: Say) -> str:
    before, during, after = _panels(
        scene, say("地震の前", "Before"), say("ゆれている間", "While it shakes"), say("地震の後", "After")
    )
    for x, top in ((before, _GROUND), (during, _GROUND), (after, _GROUND + 6)):
        scene.add(box(x - 54, top, x + 54, 148, _POOL, "#666666"))
    scene.add(*(Disc(before - 45 + 18 * c, 84 + 18 * r, 9, _GRAIN, INK) for c in range(6) for r in range(4)))
    scene.add(
        *(
            Disc(during - 42 + 26 * c + 7 * (r % 2), 91 + 22 * r + 4 * (c % 2), 9, _GRAIN, INK)
            for c in range(4)
            for r in range(3)
        )
    )
    scene.add(
        *(
            Disc(after - 45 + 18 * c + 9 * (r % 2), 139 - 15.6 * r, 9, _GRAIN, INK)
            for r in range(4)
            for c in range(6 - r % 2)
        )
    )
    scene.add(*_house(before), *_house(during, _GROUND + 3, 2), *_house(after, _GROUND + 11, 7))
    for side in (-1, 1):
        scene.add(*arrow((during + side * 45, 76), (during + side * 45, 50), WATER))
    return say(
        "支え合っていた砂粒が、ゆれで水に浮き、沈んで詰まる様子",
        "Sand grains that hold each other up float apart in the shaking, then settle closer",
    )


def _damage(scene: Scene, say: Say) -> str:
    _strata(scene, 4, 356, LIQUEFIED)
    house, boil, pipe = _panels(
        scene,
        say("沈下と傾き", "Sinking and tilt"),
        say("砂と水の噴出", "Sand and water erupt"),
        say("管の破損・浮上", "Pipes break or rise"),
    )
    scene.add(*_house(house, _GROUND + 8, -7))
    scene.add(Shape([(boil - 40, _GROUND), (boil - 6, 60), (boil + 6, 60), (boil + 40, _GROUND)], _GRAIN, INK))
    scene.add(line((boil + 3, 92), (boil - 3, 80), (boil, 62), colour=WATER, width=3))
    for side in (-18, 0, 18):
        scene.add(*arrow((boil + side / 5, 58), (boil + side, 32 + abs(side) / 2), WATER))
    scene.add(
        line((pipe - 54, 108), (pipe - 18, 106), colour="#444444", width=6),
        line((pipe + 18, 104), (pipe + 54, 108), colour="#444444", width=6),
    )
    scene.add(box(pipe - 11, 50, pipe + 11, 98, "#dddddd", INK), box(pipe - 14, 46, pipe + 14, 51, "#444444"))
    scene.add(*arrow((pipe + 28, 66), (pipe + 28, 42)))
    return say(
        "傾いた家、噴き出す砂、浮き上がったマンホール", "A tilted house, erupting sand, and a manhole that has risen"
    )


def _maps(scene: Scene, say: Say) -> str:
    cases = (
        ("A", 128, say("深い・ない", "Deep, or none")),
        ("B", 98, say("やや浅い・軽い", "Shallower, or slight")),
        ("C", 74, say("浅く、激しい", "Shallow and severe")),
    )
    scene.add(box(4, 62, 356, 148, CLAY), line((4, 62), (356, 62)))
    for x, (level, top, _) in zip(_panels(scene, *(case[2] for case in cases)), cases, strict=True):
        scene.add(
            box(x - 54, top, x + 54, 142, LIQUEFIED), *_house(x + 10, 62 + (level == "C") * 5, (level == "C") * 5)
        )
        scene.add(
            box(x - 54, 26, x - 30, 48, styles.ZONES[level, 20].hex, INK), Label(x - 42, 43, level, "middle", size=16)
        )
    scene.add(Label(300, 114, say("液状化する層", "Liquefying layer"), "middle", size=12))
    return say(
        "液状化する層が浅く厚いほど、A、B、C の順に被害が出やすい",
        "The shallower and thicker the liquefying layer, the worse: A, B, C",
    )


def _survey(scene: Scene, say: Say) -> str:
    _strata(scene, 4, 356)
    scene.add(
        line((4, 92), (356, 92), colour=WATER, width=2, dashed=True),
        Label(180, 108, say("地下水位", "Water table"), "middle", WATER, 12),
    )
    screw, boring = _panels(
        scene, say("スクリューウエイト貫入試験", "Screw weight sounding"), say("ボーリング調査", "Boring")
    )
    scene.add(line((screw, 28), (screw, 116), width=2), line((screw - 20, 28), (screw + 20, 28), width=3))
    scene.add(*(box(screw - 13, y, screw + 13, y + 6, "#777777", INK) for y in (42, 48, 54)))
    scene.add(Shape([(screw - 4, 114), (screw + 4, 114), (screw, 126)], INK))
    scene.add(
        line((boring - 30, _GROUND), (boring, 8), (boring + 30, _GROUND), width=2), line((boring, 8), (boring, 60))
    )
    scene.add(box(boring - 6, 34, boring + 6, 50, "#777777", INK), box(boring - 3, 58, boring + 3, 144, "#ffffff", INK))
    return say(
        "浅い層を調べる貫入試験と、深くまで土を採るボーリング",
        "A sounding of the shallow ground, and a boring that samples deep soil",
    )


def _before(scene: Scene, say: Say) -> str:
    firm, piles, drained = middles = _panels(
        scene,
        say("締め固める", "Compact the ground"),
        say("杭で支える", "Stand on piles"),
        say("地下水位を下げる", "Lower the water"),
    )
    for x in middles:
        _strata(scene, x - 56, x + 56)
    scene.add(*(box(firm + dx - 5, _GROUND, firm + dx + 5, 132, "#b3924a", INK) for dx in (-40, -20, 0, 20, 40)))
    scene.add(*(box(piles + dx - 2, _GROUND, piles + dx + 2, 142, "#444444") for dx in (-25, 0, 25)))
    scene.add(
        line((drained - 56, 84), (drained + 56, 84), colour=WATER, dashed=True),
        line((drained - 56, 120), (drained + 56, 120), colour=WATER, width=2, dashed=True),
    )
    scene.add(
        *arrow((drained, 88), (drained, 116), WATER), *(Disc(drained + dx, 120, 5, "#ffffff", INK) for dx in (-44, 44))
    )
    scene.add(*(shape for x in middles for shape in _house(x)))
    return say("地盤の締固め、杭、地下水位の低下", "Compaction, piles, and a lowered water table")


def _after(scene: Scene, say: Say) -> str:
    tilted, lifted = _panels(
        scene, say("傾いた家を", "A tilted house"), say("持ち上げて水平に戻す", "is jacked back to level")
    )
    for x in (tilted, lifted):
        _strata(scene, x - 70, x + 70)
    scene.add(
        *_house(tilted, _GROUND + 7, 6),
        *arrow((166, 50), (194, 50)),
        box(lifted - 36, _GROUND, lifted + 36, 90, "#ffffff"),
    )
    for dx in (-24, 24):
        scene.add(
            box(lifted + dx - 2, 86, lifted + dx + 2, 142, "#444444"),
            box(lifted + dx - 5, _GROUND, lifted + dx + 5, 87, "#b50000"),
        )
    scene.add(*_house(lifted), *arrow((lifted + 48, 66), (lifted + 48, 38)))
    return say("傾いた家をジャッキで持ち上げる工事", "A tilted house is lifted on jacks")


def _support(scene: Scene, say: Say) -> str:
    photo, paper, money = _panels(
        scene,
        say("1 写真を撮る", "1 Take photos"),
        say("2 調査を申し込む", "2 Ask for inspection"),
        say("3 支援・保険金", "3 Claim support"),
    )
    scene.add(box(photo - 14, 48, photo + 14, 60, "#56657a", INK), box(photo - 38, 58, photo + 38, 112, "#56657a", INK))
    scene.add(Disc(photo, 85, 19, "#ffffff", INK), Disc(photo, 85, 11, _POOL, INK))
    scene.add(box(paper - 32, 38, paper + 32, 124, "#ffffff", INK), Disc(paper + 16, 108, 8, "#ffffff", "#b50000"))
    scene.add(*(line((paper - 22, y), (paper + 22, y), colour="#777777", width=2) for y in (54, 66, 78, 90)))
    scene.add(Disc(money, 82, 34, SAND, INK), Label(money, 95, "¥", "middle", size=36))
    scene.add(*arrow((108, 82), (136, 82)), *arrow((224, 82), (254, 82)))
    return say("写真、調査の申込み、支援の申請の順", "Photos first, then an inspection, then the claims")


_FIGURES = {
    "how": _how,
    "damage": _damage,
    "maps": _maps,
    "survey": _survey,
    "before": _before,
    "after": _after,
    "support": _support,
}

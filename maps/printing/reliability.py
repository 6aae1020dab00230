"""Says in plain words how often ground shown as each level was really rank C, by the edition's own validation."""

from collections.abc import Mapping

from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.zoning.scores import Score, share_of_c
from maps.zoning.support import Support

_TOO_FEW = Text(
    "ボーリング調査が少ないため、色分けがどの程度当たるかは確かめられていません。",
    "There are too few borings to check how often the colours are right.",
)
_NO_LEVEL_IS_SAFE = Text(
    "どの色の区域にも、C の地盤がないとは言えません。", "Ground of rank C can occur in any colour."
)


def describe_reliability(validation: Mapping[int, list[Score]]) -> list[Text]:
    """Return the sentences that the print gives under the heading on how far the map can be trusted."""
    return [*(describe_frequencies(validation) or [_TOO_FEW]), _NO_LEVEL_IS_SAFE]


def describe_frequencies(validation: Mapping[int, list[Score]]) -> list[Text]:
    """Return a sentence for each level of basis 20, or of basis 10 if the map has no other scores.

    A level whose hatched zones, those of basis 10, were more often rank C gets a second sentence.
    """
    scores = validation.get(20) or validation.get(10, [])
    sentences = []
    for number, level in reversed(list(enumerate(Level))):
        near = share_of_c(scores, number, Support.NEAR)
        far = share_of_c(scores, number, Support.FAR)
        if near is None or far is None:
            continue
        sentences.append(_describe_level(level, _in_ten(near), _in_ten(far)))
        hatched = max(share_of_c(validation.get(10, []), number, support) or 0 for support in Support)
        if _count_in_ten(hatched) > _count_in_ten(max(near, far)):
            sentences.append(_describe_hatched(level, _in_ten(hatched)))
    return sentences


def _describe_level(level: Level, near: Text, far: Text) -> Text:
    """Return the sentence for a level, which names the figure for far support only where that differs.

    >>> _describe_level(Level.A, _in_ten(0.04), _in_ten(0.06)).en
    'In A zones, fewer than 1 in 10 borings came out as rank C (about 1 where dotted).'
    """
    ja = f"{level} の区域の調査では、10か所中{near.ja}がランク C でした"
    en = f"In {level} zones, {near.en} in 10 borings came out as rank C"
    if far == near:
        return Text(f"{ja}。", f"{en}.")
    return Text(f"{ja}（点模様の区域では{far.ja}）。", f"{en} ({far.en} where dotted).")


def _describe_hatched(level: Level, count: Text) -> Text:
    return Text(
        f"斜線の {level} の区域では、多い所で10か所中{count.ja}でした。",
        f"In hatched {level} zones, it was up to {count.en} in 10.",
    )


def _count_in_ten(share: float) -> int:
    return int(10 * share + 0.5)


def _in_ten(share: float) -> Text:
    count = _count_in_ten(share)
    if count == 0:
        return Text("1か所未満", "fewer than 1")
    return Text(f"およそ{count}か所", f"about {count}")

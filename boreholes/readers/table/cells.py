"""The values of single cells, as people type them. Each function refuses what it cannot be sure of."""

import re

from boreholes.logs import spt, water
from boreholes.logs.model import MAX_N, Origin
from boreholes.logs.soil_names import FILL_WORDS
from boreholes.readers.table.columns import Heading
from boreholes.readers.table.sheets import FRACTION, UNCALCULATED
from ekijoka import positions
from ekijoka.numbers import NUMBER, is_blank, not_a_number, number, number_or_none, plain
from ekijoka.positions import Datum
from ekijoka.problems import Refusal
from ekijoka.text import excerpt

_DITTO = {"〃", "同上", "同", "々", "仝", '"', "''", "”", "′′", "↑", "ditto"}
_NO_VALUE = {
    "なし",
    "無し",
    "無",
    "不明",
    "未測定",
    "未実施",
    "欠測",
    "n/a",
    "na",
    "#n/a",
    "null",
    "none",
    "nan",
    "/",
}
_NO_WATER = re.compile("水位?(?:なし|無し?)|無水|未確認|確認(?:されず|できず)|dry")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_GROUND_LEVEL = re.compile(r"g\.?l\.?([-+±]?)(.*)")
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|\d\d?月\d\d?日|[a-z]{3}-\d\d|\d\d?-[a-z]{3}")
_ANGLE = re.compile(
    rf"(?:北緯|東経|[ne])?\s*({NUMBER})\s*(?:[°度:\s-]\s*(?:([\d.]+)\s*(?:['′’分:\s-]\s*(?:([\d.]+)"
    r"\s*(?:\"|′′|''|”|秒)?)?)?)?)?\s*[ne]?"
)
_ROMAN = ("i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix").split()
_ORIGINS = {
    Origin.ALLUVIAL: re.compile(r"alluvi(?:al|um)|holocene|.*(?:沖積|完新).*|a[scgp]\d?"),
    Origin.OLD: re.compile(
        "old(?:er)?|pleistocene|diluvi(?:al|um)|(?:第四紀)?(?:洪積|更新世|新?第三紀)(?:[層統]|.{2,3}層)?|岩盤|基盤岩?"
    ),
}
_DATUMS = {
    Datum.TOKYO: re.compile("0+|tokyo(?:datum|97)?|日本測地系|旧(?:日本)?測地系|(?:epsg:)?4301"),
    Datum.WORLD: re.compile(
        "0?[123]|world|wgs-?84|jgd-?20(?:00|11|24)|世界測地系.*|(?:日本測地系|測地成果)20(?:00|11|24)"
        "|(?:epsg:)?(?:4326|4612|6668)"
    ),
}


def _compact(text: str) -> str:
    """Also without the quote or the ="…" by which spreadsheets keep a number as text."""
    compact = "".join(plain(text).lower().split())
    return compact[2:-1] if compact.startswith('="') and compact.endswith('"') else compact.removeprefix("'")


def is_ditto(text: str) -> bool:
    return len(text) <= 5 and (text in _DITTO or plain(text).lower() in _DITTO)


def is_empty(text: str) -> bool:
    return not text or (not text[0].isdigit() and (is_blank(text) or _compact(text) in _NO_VALUE))


def label(text: str) -> str:
    if text == UNCALCULATED:
        raise _unreadable(text)
    return " ".join(text.splitlines())


def _unreadable(text: str) -> Refusal:
    if text == UNCALCULATED:
        return Refusal(
            "数式の計算結果が保存されていません。Excel で開いて上書き保存してください。",
            "The formula's result is not stored in the file. Open it in Excel and save it again.",
        )
    if text == FRACTION:
        return Refusal(
            "分数の書式のセルで、50/12 が 4.17 のような数になっています。セルの書式を文字列にして入力してください。",
            "The cell is formatted as a fraction, in which 50/12 has become 4.17. Format it as text and type it again.",
        )
    if _DATE.fullmatch(_compact(text)):
        return Refusal(
            f"日付「{excerpt(text)}」になっています。50/12 のような値は、セルの書式を文字列にして入力してください。",
            f'The cell has become the date "{excerpt(text)}". Format it as text to type a value such as 50/12.',
        )
    return not_a_number(text)


def _decimal(compact: str, typed: str, scale: float = 1.0) -> float:
    # Only in a small unit does a value reach a thousand; in any other, a comma is a decimal comma.
    found = number_or_none(compact.replace(",", "" if scale < 0.1 and _THOUSANDS.fullmatch(compact) else "."))
    if found is None:
        raise _unreadable(typed)
    return found


def measure(text: str, scale: float = 1.0, unit: str = "") -> float | None:
    """A number in its header's unit, or followed by our own `unit`.

    >>> measure("３５％", unit="%"), measure("1,8", scale=10), measure("－")
    (35.0, 18.0, None)
    """
    if is_empty(text):
        return None
    compact = _compact(text)
    if unit and compact.endswith(unit):
        return _decimal(compact.removesuffix(unit), text)
    return round(_decimal(compact, text, scale) * scale, 9)


def large_number(text: str, scale: float, decimal_comma: bool) -> float | None:
    """A number that may have thousands separators: a plane coordinate."""
    compact = _compact(text)
    if _THOUSANDS.fullmatch(compact) and ("." in compact or not decimal_comma):
        return number(compact.replace(",", "")) * scale
    if decimal_comma and "," in compact:
        compact = compact.replace(".", "")
    return measure(compact, scale)


def lab_value(text: str, scale: float = 1.0, unit: str = "") -> float | None:
    """Below a limit of detection, a percentage counts as none and a size as that limit.

    >>> lab_value("<5", unit="%"), lab_value("0.001以下", unit="mm")
    (0.0, 0.001)
    """
    if below := re.fullmatch("[<≦≤](.+)|(.+)(?:以下|未満)", _compact(text)):
        limit = measure(below[1] or below[2], scale, unit)
        return limit if unit == "mm" else 0.0
    return measure(text, scale, unit)


def plasticity(text: str) -> float | None:
    return 0.0 if _compact(text).replace(".", "") in ("np", "非塑性") else lab_value(text, unit="%")


def elevation(text: str) -> float | None:
    return measure(re.sub(r"^(?:t\.?p\.?|e\.?l\.?|h)=?", "", _compact(text)), unit="m")


def _below_ground(text: str, heading: Heading, scale: float) -> tuple[float, bool]:
    """Metres below ground, and whether the cell or its header said which way is down."""
    compact = _compact(text)
    relative = _GROUND_LEVEL.fullmatch(compact)
    digits = relative[2] if relative else compact
    if digits.endswith("cm"):
        digits, scale = digits[:-2], 0.01
    elif digits.endswith("m"):
        digits, scale = digits[:-1], 1.0
    value = round(_decimal(digits, text, scale) * scale, 9)
    if relative:
        return (-value if relative[1] == "+" else abs(value)), True
    if heading.from_ground_level:
        return (-value if digits.startswith("+") else abs(value)), True
    return value, value >= 0


def depth_range(text: str, heading: Heading, scale: float) -> tuple[float, float] | None:
    """1.15～1.45, or one depth twice."""
    if is_empty(text):
        return None
    ends = re.split(r"[~〜]|(?<=[\dm])-", _compact(text))
    if len(ends) > 2 or _DATE.fullmatch(_compact(text)):
        raise _unreadable(text)
    try:
        depths = [_below_ground(end, heading, scale)[0] for end in ends]
    except Refusal as refusal:
        raise _unreadable(text) from refusal
    return depths[0], depths[-1]


def depth(text: str, heading: Heading, scale: float) -> float | None:
    """Of a range, its lower end."""
    ends = depth_range(text, heading, scale)
    return ends[1] if ends else None


def water_level(text: str, heading: Heading, scale: float) -> float | None:
    """Negative above the ground. Of a range, the shallower end; a date or a 付近 after it is passed over."""
    if is_empty(text) or _NO_WATER.fullmatch(_compact(text)):
        return None
    bare = re.sub(r"(?<=[\dm])(?:\([\d/月日.rh]+\)|付近|程度|前後)$", "", _compact(text)).removeprefix("約")
    if len(ends := re.split("[~〜]", bare)) == 2 and all(ends):
        return min((level for end in ends if (level := water_level(end, heading, scale)) is not None), default=None)
    text = text if bare == _compact(text) else bare
    value, directed = _below_ground(text, heading, scale)
    if not water.is_reading(value):
        return None
    if not directed:
        raise Refusal(
            f"地下水位「{excerpt(text)}」は地表の下か上か分かりません。下なら GL-{-value:g} か {-value:g}、"
            f"上なら GL+{-value:g} と書いてください。",
            f'The water level "{excerpt(text)}" could be below or above the ground. Write GL-{-value:g} or '
            f"{-value:g} for below, GL+{-value:g} for above.",
        )
    return value


def n_value(text: str) -> float | None:
    """
    >>> [n_value(text) for text in ("50/12", "3/45", "6/360", "ハンマー自沈", "50以上", "７")]
    [50.0, 2.0, 5.0, 0.0, 50.0, 7.0]
    """
    if is_empty(text):
        return None
    compact = _compact(text)
    if fraction := re.fullmatch(r"([\d.,]+)回?/([\d.,]+)(cm|mm)?", compact):
        blows, run = _decimal(fraction[1], text), _decimal(fraction[2], text)
        # No test runs 1.5 m, and none that takes 50 blows runs more than 30 cm.
        millimetres = fraction[3] == "mm" or (not fraction[3] and (run >= 150 or (blows >= MAX_N and run > 45)))
        run_cm = run / 10 if millimetres else run
        if spt.doubt(0, blows, run_cm):
            raise Refusal(
                f"「{excerpt(text)}」は、打撃回数に対して貫入量が短すぎます。N値そのものを書いてください。",
                f'In "{excerpt(text)}" the penetration is too short for so few blows. Write N itself.',
            )
        return spt.n_value(blows, run_cm)
    if at_least := re.fullmatch(r"(?:>=?|[≧≥])(\d+)|(\d+)(?:以上|超|[+<])", compact):
        return min(float(at_least[1] or at_least[2]), MAX_N)
    if compact in ("<1", "1未満"):
        return 0.0
    if spt.SANK.search(compact) or spt.REFUSED.search(compact):
        return spt.n_value(None, None, compact)
    n = _decimal(compact.removesuffix("回"), text)
    if n in spt.NO_VALUE:
        return None
    # Above 100, a converted N is 50 or 60 blows over a few centimetres. Anything else is a slip, or a date.
    if n > 100 and not any(abs(blows * 30 / cm - n) < 1 for blows in (50, 60) for cm in range(1, 18)):
        raise Refusal(
            f"N値 {n:g} は大きすぎます。入力の誤りか、日付に変換された値かもしれません。"
            "50 を超えるなら 50 と書いてください。",
            f"An N of {n:g} is too large: a slip, or a value that became a date. For more than 50, write 50.",
        )
    return min(n, MAX_N)


def angle(text: str, packed: bool = False) -> float | None:
    """Degrees, or degrees, minutes and seconds; also packed as DDMMSS.s, as surveyors write them.

    >>> [angle(text) for text in ("36°03′36″", "北緯36度3分36秒", "36 03 36", "360336.0", "36,06")]
    [36.06, 36.06, 36.06, 36.06, 36.06]
    """
    if is_empty(text):
        return None
    typed = plain(text.replace("º", "°").replace("˚", "°").replace("゜", "°")).lower().removeprefix("'")
    parts = _ANGLE.fullmatch(typed.replace(",", "."))
    if not parts:
        raise _unreadable(text)
    degrees, minutes, seconds = (_decimal(part or "0", text) for part in parts.groups())
    if packed and not parts[2] and degrees < 1000:
        degrees = round(degrees * 10_000, 6)
    if degrees >= 200_000 and not parts[2]:
        degrees, minutes, seconds = degrees // 10_000, degrees // 100 % 100, degrees % 100
    return round(positions.from_sexagesimal(degrees, minutes, seconds), 10)


def zone(text: str) -> int | None:
    """
    >>> zone("Ⅵ"), zone("第9系"), zone("XIX系")
    (6, 9, 19)
    """
    if is_empty(text):
        return None
    name = re.sub(r"平面直角(?:座標)?系?|[第系]|zone|\.0+$", "", _compact(text))
    if name in _ROMAN:
        return _ROMAN.index(name) + 1
    if re.fullmatch("[0-9]{1,2}", name) and 1 <= int(name) <= len(_ROMAN):
        return int(name)
    raise Refusal(
        f"系番号「{excerpt(text)}」を読めません。1～19 か I～XIX で書いてください。",
        f'"{excerpt(text)}" is not a zone of the plane system. Write 1 to 19, or I to XIX.',
    )


def datum(text: str) -> Datum | None:
    if is_empty(text):
        return None
    for found, names in _DATUMS.items():
        if names.fullmatch(_compact(text)):
            return found
    raise Refusal(
        f"測地系「{excerpt(text)}」を読めません。「世界測地系」か「日本測地系」と書いてください。",
        f'The datum "{excerpt(text)}" is not known. Write "JGD2011" or "Tokyo".',
    )


def origin(text: str) -> Origin | None:
    if is_empty(text) or text in ("第四紀", "新生代"):
        return None
    compact = _compact(text).rstrip(".。")
    if compact == "fill" or FILL_WORDS.match(compact):
        return Origin.FILL
    for found, names in _ORIGINS.items():
        if names.fullmatch(compact):
            return found
    raise Refusal(
        f"成因「{excerpt(text)}」を読めません。使えるのは「盛土」「沖積層」「洪積層」です。",
        f'The origin "{excerpt(text)}" is not known. Write fill, alluvial or old.',
    )

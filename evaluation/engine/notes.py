"""The notes that are shown beside a result. `note_rules` decides which of them a borehole gets."""

from enum import StrEnum

from ekijoka.text import Text


class Note(StrEnum):
    """Something that the reader of a result must be told. The values are stored with results."""

    DEFECTIVE = "defective"
    FAILED = "failed"
    NO_TEST = "no_test"
    TOO_SHORT = "too_short"
    GAP = "gap"
    LOWER_BOUND = "lower_bound"
    H1_OPEN = "h1_open"
    LACKS_N = "lacks_n"
    WATER_ASSUMED = "water_assumed"
    SOUNDING = "sounding"
    SOFT_FILL = "soft_fill"
    BORROWED_N = "borrowed_n"
    SOIL_ASSUMED = "soil_assumed"
    SOFT_CLAY = "soft_clay"
    NO_PGA = "no_pga"
    CLASS_UNSURE = "class_unsure"
    VOLCANIC = "volcanic"
    AGED = "aged"
    COMPUTED_LOAD = "computed_load"
    CORRECTED = "corrected"
    SUSPECT_SPECIMEN = "suspect_specimen"
    GROUND_RAISED = "ground_raised"
    GROUND_LOWERED = "ground_lowered"
    H1_HELD = "h1_held"
    WET_NEW_FILL = "wet_new_fill"
    CLASS_UNSURE_BY_FILL = "class_unsure_by_fill"

    @property
    def text(self) -> Text:
        """The note as a sentence for the reader."""
        return _TEXTS[self]


_TEXTS = {
    Note.DEFECTIVE: Text(
        "データに誤りがあるため判定できません。",
        "The log has a fault, and cannot be judged until it is corrected.",
    ),
    Note.FAILED: Text("計算中にエラーが起きたため判定できません。", "The calculation failed for this log."),
    Note.NO_TEST: Text("貫入試験がないため判定できません。", "There is no penetration test to judge by."),
    Note.TOO_SHORT: Text(
        "調査が深さ9.5 mにも支持層にも届いていないため判定できません。",
        "The log reaches neither 9.5 m nor a firm base, so it gets no rank.",
    ),
    Note.GAP: Text(
        "深さ5 mまでの判定対象層に、どの試験からも2 mを超えて離れた部分があります。",
        "Soil to be judged above 5 m lies more than 2 m from every test.",
    ),
    Note.LOWER_BOUND: Text(
        "調査は短いものの、その範囲だけで C になります。PL10 は下限値です。",
        "The log is short, but what it shows already gives C. PL10 is a lower bound.",
    ),
    Note.H1_OPEN: Text(
        "H1 は孔底までの厚さで、その下は分かりません。", "H1 is only the log's bottom; what lies below is not known."
    ),
    Note.LACKS_N: Text(
        "土の層にN値が1つもないため、H1 はその層の上端までとし、PL には含めていません。",
        "The soil has no N at all: H1 ends at its top, and PL leaves it out.",
    ),
    Note.WATER_ASSUMED: Text("地下水位は記録がなく、仮定値です。", "The water level is assumed, not measured."),
    Note.SOUNDING: Text(
        "N値はサウンディングからの換算値のため、PL10 で判定します。", "N is converted from a sounding, so PL10 decides."
    ),
    Note.SOFT_FILL: Text(
        "H1 は、N値2以下の粘性土の盛土・埋土で決まっています。", "H1 ends at clayey fill with N of 2 or less."
    ),
    Note.BORROWED_N: Text(
        "試験のない判定対象層には、近くの試験のN値を使っています。",
        "A judged stratum without a test borrows N from a test nearby.",
    ),
    Note.SOIL_ASSUMED: Text(
        "土質名から土の種類が分からない層を、砂として判定しています。",
        "A stratum whose name tells no soil is judged as a sand.",
    ),
    Note.SOFT_CLAY: Text(
        "H1 は、N値2以下の沖積粘性土で決まっています。", "H1 ends at alluvial clay with N of 2 or less."
    ),
    Note.NO_PGA: Text(
        "この地点は加速度のメッシュに含まれていないため判定できません。",
        "The mesh of accelerations has no value at this place, so it gets no rank.",
    ),
    Note.CLASS_UNSURE: Text(
        "調査が基盤面に届かず地盤種別を決められないため、あり得る種別のうち最大の設計水平震度を使っています。",
        "The log ends above its base, so it takes the largest kh of the ground classes that it may have.",
    ),
    Note.VOLCANIC: Text(
        "火山灰質土があります。各基準の判定式は火山灰質土に合わないことがあり、危険側にも安全側にも外れます。",
        "There is volcanic soil. The codes fit it poorly, and may err either way.",
    ),
    Note.AGED: Text("年代効果の係数 Ch を設定した層があります。", "A stratum has been given an age factor Ch."),
    Note.COMPUTED_LOAD: Text(
        "地震応答解析の結果から、L に倍率を掛けた層があります。",
        "A stratum's load has a factor from a site response analysis.",
    ),
    Note.CORRECTED: Text(
        "N値の補正、または実測の RL を設定した層があります。", "A stratum has a corrected N, or a measured RL."
    ),
    Note.SUSPECT_SPECIMEN: Text(
        "供試体の乾燥密度が原位置と 0.2 g/cm³ を超えて異なるため、実測の RL は推定値より小さい場合にだけ使っています。",
        "A specimen's dry density is over 0.2 g/cm³ from the ground's, so its RL is used only where it is the lower.",
    ),
    Note.GROUND_RAISED: Text(
        "調査後の盛土の上面を地表面として判定しています。N1 は調査時の有効上載圧によります。",
        "It is judged from the top of fill placed since the boring. N1 keeps the overburden of the survey.",
    ),
    Note.GROUND_LOWERED: Text(
        "孔口より低い地盤面を地表面として判定しています。N1 は調査時の有効上載圧によります。",
        "It is judged from a ground level below its collar. N1 keeps the overburden of the survey.",
    ),
    Note.H1_HELD: Text(
        "盛土は未調査で、調査した地盤だけでは A といえないため、H1 を5 mにとどめています。",
        "The fill is untested, and the surveyed ground alone does not show an A, so H1 is held at 5 m.",
    ),
    Note.CLASS_UNSURE_BY_FILL: Text(
        "未調査の盛土があり地盤種別を決められないため、あり得る種別のうち最大の設計水平震度を使っています。",
        "Untested fill leaves its ground class open, so it takes the largest kh of the classes that it may have.",
    ),
    Note.WET_NEW_FILL: Text(
        "未調査の盛土が地下水位より下にあります。N値がないため H1 はそこまでとし、PL には含めていません。",
        "Untested fill lies below the water table. It has no N, so H1 ends there and PL leaves it out.",
    ),
}

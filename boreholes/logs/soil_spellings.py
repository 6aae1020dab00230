"""Other spellings of soil words, and regional names of soils, rewritten as the words that the grammar knows."""

import re

# Each key is matched in katakana, in hiragana and in any mix of the two.
_STANDARD_WORDS = {
    # Words that are also written in the other kana, or in kana instead of kanji.
    "シルト": "シルト", "ローム": "ローム", "ヘドロ": "ヘドロ", "ピート": "ピート", "シラス": "シラス",
    "スコリア": "スコリア", "コンクリート": "コンクリート", "アスファルト": "アスファルト", "レンガ": "レンガ",
    "黒ボク": "黒ボク", "クロボク": "黒ボク", "ネンド": "粘土", "スナ": "砂", "サレキ": "砂礫", "レキ": "礫",
    "ジャリ": "砂利", "ゴミ": "ゴミ", "ガラ": "ガラ", "ガレキ": "瓦礫",
    # Volcanic soils of Kyushu and Kanto.
    "アカホヤ": "火山灰", "赤ホヤ": "火山灰", "ボラ": "軽石", "鹿沼土": "軽石", "赤土": "ローム",
    # Soils of Okinawa. クチャ is a soft mudstone, which we do not take for a firm base. 国頭マージ can be sandy.
    "クチャ": "粘土", "ジャーガル": "粘土", "マージ": "粘土", "国頭マージ": "砂質粘土", "ニービ": "砂",
    # Broad classes. A fine soil of unknown plasticity is read as one that is judged.
    "赤色土": "粘土", "細粒土": "細粒分", "粗粒土": "砂",
    "火山性シルト": "火山灰質シルト", "火山質シルト": "火山灰質シルト",
}  # fmt: skip

# What is typed, or read by a scanner, in place of a katakana: any dash for the long vowel, and kanji of the same shape.
_LOOKALIKES = {"ー": "-‐‑‒–—―−─━~一", "ロ": "口", "ト": "卜"}
_KATAKANA_TO_HIRAGANA = ord("ぁ") - ord("ァ")


def _pattern(word: str) -> str:
    """Return a regular expression for a word in either kana, and with any lookalikes."""
    pattern = ""
    for letter in word:
        forms = letter + _LOOKALIKES.get(letter, "")
        if "ァ" <= letter <= "ン":
            forms += chr(ord(letter) + _KATAKANA_TO_HIRAGANA)
        pattern += f"[{re.escape(forms)}]"
    return pattern


_WORDS = sorted(_STANDARD_WORDS, key=len, reverse=True)  # so that the longest word wins
_ANY_WORD = re.compile("|".join(f"({_pattern(word)})" for word in _WORDS))


def standardise_spelling(text: str) -> str:
    """Return a normalised soil name with each soil word in its standard spelling.

    >>> [standardise_spelling(name) for name in ("ロ-ム", "砂質しると", "黒ぼく", "ぼら混じり赤土")]
    ['ローム', '砂質シルト', '黒ボク', '軽石混じりローム']
    """
    return _ANY_WORD.sub(_standard_word, text)


def _standard_word(match: re.Match[str]) -> str:
    group_number = match.lastindex or 1  # each word has a group, and they are numbered from 1
    return _STANDARD_WORDS[_WORDS[group_number - 1]]

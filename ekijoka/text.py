"""Text in Japanese and English, for code that runs without Django's translations."""

from collections.abc import Iterable, Sequence

from msgspec import Struct


class Text(Struct, frozen=True):
    """The same text in Japanese and in English. It is false if both are empty."""

    ja: str
    en: str

    def in_language(self, language: str | None) -> str:
        """Return the English text for an English language code, and the Japanese text for any other.

        >>> Text("砂", "sand").in_language("en-us")
        'sand'
        """
        if language and language.startswith("en"):
            return self.en
        return self.ja

    def __bool__(self) -> bool:
        return bool(self.ja or self.en)


NO_TEXT = Text("", "")


def untranslated(text: str) -> Text:
    """Return a Text that is the same in both languages, such as a name or a number."""
    return Text(text, text)


def join_texts(parts: Iterable[Text]) -> Text:
    """Join the parts with each language's comma, leaving out those that are empty.

    >>> join_texts([Text("3行目", "row 3"), NO_TEXT, untranslated("N")])
    Text(ja='3行目、N', en='row 3, N')
    """
    present = [part for part in parts if part]
    return Text(
        ja="、".join(part.ja for part in present),
        en=", ".join(part.en for part in present),
    )


def join_sentences(sentences: Sequence[Text]) -> Text:
    """Join whole sentences into a paragraph. English puts a space between them, and Japanese does not.

    >>> join_sentences([Text("砂です。", "It is sand."), Text("緩いです。", "It is loose.")])
    Text(ja='砂です。緩いです。', en='It is sand. It is loose.')
    """
    return Text(
        ja="".join(sentence.ja for sentence in sentences),
        en=" ".join(sentence.en for sentence in sentences),
    )


def make_printable(text: str) -> str:
    """Return the text with a space in place of each character that cannot be printed."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " for char in text)


def excerpt(value: str, limit: int = 40) -> str:
    """Return a user's value in a form that is safe to quote: printable, and cut with "…" after `limit` characters."""
    start = make_printable(value[:limit])
    if len(value) > limit:
        return start + "…"
    return start

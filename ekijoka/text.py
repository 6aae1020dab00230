"""Words in both languages, for code that runs without Django's translations."""

from collections.abc import Iterable

from msgspec import Struct


class Text(Struct, frozen=True):
    """
    >>> Text("砂", "sand").of("en-us")
    'sand'
    """

    ja: str
    en: str

    def of(self, language: str | None) -> str:
        return self.en if language and language.startswith("en") else self.ja

    def __bool__(self) -> bool:
        return bool(self.ja or self.en)


NO_TEXT = Text("", "")


def verbatim(words: str) -> Text:
    return Text(words, words)


def joined(parts: Iterable[Text]) -> Text:
    """
    >>> joined([Text("3行目", "row 3"), NO_TEXT, verbatim("N")])
    Text(ja='3行目、N', en='row 3, N')
    """
    present = [part for part in parts if part]
    return Text("、".join(part.ja for part in present), ", ".join(part.en for part in present))


def excerpt(value: str, limit: int = 40) -> str:
    """A user's value, short and printable enough to quote in a message."""
    printable = "".join(char if char.isprintable() else " " for char in value[: limit + 1])
    return printable if len(printable) <= limit else printable[:limit] + "…"

"""The learning pages (災害学習情報): our texts, in the two Markdown files here, under the city's own."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.utils.safestring import SafeString
from markdown_it import MarkdownIt

from ekijoka.figures.scene import Scene
from maps.drawing.lesson_figures import figure
from maps.models import LessonText

# An admin's text stays text: no HTML, and no picture that would be fetched from elsewhere.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable(["image", "heading", "lheading"])


class Lesson(NamedTuple):
    slug: str
    language: str
    title: str
    body: str

    @property
    def html(self) -> SafeString:
        return SafeString(_MARKDOWN.render(self.body))

    @property
    def lead(self) -> str:
        """The first paragraph as plain text, for the printed map."""
        inline = next((token.children or [] for token in _MARKDOWN.parse(self.body) if token.type == "inline"), [])
        return "".join(" " if token.type == "softbreak" else token.content for token in inline)

    @property
    def figure(self) -> Scene:
        return figure(self.slug, self.language)


@cache
def standard(language: str) -> dict[str, Lesson]:
    text = Path(__file__).with_name(f"{language}.md").read_text(encoding="utf-8")
    found = re.findall(r"^# (\w+): (.+?)\n(.*?)(?=^# |\Z)", text, re.MULTILINE | re.DOTALL)
    return {slug: Lesson(slug, language, title, body.strip()) for slug, title, body in found}


def current(language: str) -> dict[str, Lesson]:
    own = LessonText.objects.filter(language=language, slug__in=standard(language))
    return standard(language) | {each.slug: Lesson(each.slug, language, each.title, each.body) for each in own}

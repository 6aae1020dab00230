"""The lessons of the learning pages (災害学習情報).

The standard texts are in the two Markdown files beside this module. A city may replace any of them with its own.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.utils.safestring import SafeString
from markdown_it import MarkdownIt

from ekijoka.figures.scene import Scene
from maps.drawing.lesson_figures import draw_lesson_figure
from maps.models import LessonText

# An admin's text must stay text, so it can hold no HTML, and no picture that would be fetched from elsewhere.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable(["image", "heading", "lheading"])
# In the Markdown files, a lesson starts with the line "# slug: Title" and runs up to the next such line.
_LESSON = re.compile(r"^# (?P<slug>\w+): (?P<title>.+?)\n(?P<body>.*?)(?=^# |\Z)", re.MULTILINE | re.DOTALL)


class Lesson(NamedTuple):
    """One lesson in one language."""

    slug: str
    language: str
    title: str
    body: str  # Markdown

    @property
    def html(self) -> SafeString:
        """The body as HTML."""
        return SafeString(_MARKDOWN.render(self.body))

    @property
    def lead(self) -> str:
        """The first paragraph as plain text, for the printed map."""
        paragraphs = [token for token in _MARKDOWN.parse(self.body) if token.type == "inline"]
        if not paragraphs:
            return ""
        text = ""
        for token in paragraphs[0].children or []:
            text += " " if token.type == "softbreak" else token.content
        return text

    @property
    def figure(self) -> Scene:
        """The lesson's drawing, which stays the same when a city replaces the text."""
        return draw_lesson_figure(self.slug, self.language)


@cache
def standard_lessons(language: str) -> dict[str, Lesson]:
    """Return the lessons that come with Ekijoka, by slug, in the order in which they are shown."""
    text = Path(__file__).with_name(f"{language}.md").read_text(encoding="utf-8")
    lessons = {}
    for match in _LESSON.finditer(text):
        slug = match["slug"]
        lessons[slug] = Lesson(slug=slug, language=language, title=match["title"], body=match["body"].strip())
    return lessons


def current_lessons(language: str) -> dict[str, Lesson]:
    """Return the lessons that residents see, by slug: the city's own text where it has one, or else the standard."""
    lessons = dict(standard_lessons(language))
    for city_text in LessonText.objects.filter(language=language, slug__in=standard_lessons(language)):
        slug = city_text.slug
        lessons[slug] = Lesson(slug=slug, language=language, title=city_text.title, body=city_text.body)
    return lessons

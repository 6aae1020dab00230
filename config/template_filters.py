"""Filters that every template has."""

from typing import Any

from django import template
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from boreholes.logs import adjustments
from boreholes.logs.model import Stratum
from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.critical import Critical

register = template.Library()


@register.filter
def local(text: Text | dict[str, str]) -> str:
    """A text of both languages, as it is or as it is stored, in the page's language."""
    return (text if isinstance(text, Text) else Text(**text)).of(get_language())


@register.filter
def fixed(value: float | None, decimals: int = 2) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}"


@register.filter
def count(value: int) -> str:
    return f"{value:,}"


@register.filter
def progress(job: Any) -> Any:
    from jobs.progress import progress_of  # needs the database, which map.html is rendered without

    return progress_of(job)


@register.filter
def short(value: float | None) -> str:
    return "–" if value is None else f"{value:g}"


@register.filter
def critical(result: Any) -> Text:
    return Critical(result.critical_is).words(result.critical_gal)


@register.filter
def adjusted(stratum: Stratum) -> Text:
    return adjustments.described(stratum.adjustment)


@register.filter
def svg(scene: Scene | None) -> str:
    return mark_safe(scene.svg()) if scene else ""  # lxml has escaped its words

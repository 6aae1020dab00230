"""Filters and tags that every template has, without a `load` tag."""

from typing import TYPE_CHECKING

from django import template
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from boreholes.logs import adjustments
from boreholes.logs.ground_level import describe_change
from boreholes.logs.model import GroundChange, Stratum
from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.critical import CriticalStatus
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from evaluation.language import page_language
from maps.drawing import look
from maps.drawing.rank_key import draw_rank_key

if TYPE_CHECKING:  # these need the database, which `ekijoka judge` renders map.html without
    from evaluation.models.results import Indices
    from jobs.models import Job
    from jobs.progress import Progress

register = template.Library()

_MISSING = "–"


@register.filter
def local(text: Text | dict[str, str]) -> str:
    """Return a Text, or one stored as JSON, in the page's language."""
    if not isinstance(text, Text):
        text = Text(**text)
    return text.in_language(get_language())


@register.filter
def ground_level(change: GroundChange) -> Text:
    """Return the level that a log is judged from, in words."""
    return describe_change(change)


@register.filter
def fixed(value: float | None, decimals: int = 2) -> str:
    """Return a number with so many decimals, or a dash for None."""
    if value is None:
        return _MISSING
    return f"{value:,.{decimals}f}"


@register.filter
def short(value: float | None) -> str:
    """Return a number without trailing zeros, or a dash for None."""
    if value is None:
        return _MISSING
    return f"{value:g}"


@register.filter
def count(value: int) -> str:
    """Return a whole number with commas between its thousands."""
    return f"{value:,}"


@register.filter
def progress(job: "Job") -> "Progress":
    """Return how far a job has come."""
    from jobs.progress import get_progress

    return get_progress(job)


@register.filter
def critical(result: "Indices") -> Text:
    """Return a result's critical acceleration in words."""
    return CriticalStatus(result.critical_is).words(result.critical_gal)


@register.filter
def adjusted(stratum: Stratum) -> Text:
    """Return an engineer's adjustment of a stratum in words."""
    return adjustments.describe_adjustment(stratum.adjustment)


@register.filter
def svg(scene: Scene | None) -> str:
    """Return a figure as inline SVG, or nothing for None."""
    if not scene:
        return ""
    return mark_safe(scene.svg())  # lxml has escaped its labels


@register.simple_tag
def symbol(name: str) -> str:
    """Return one of the map's symbols for a legend, in which words beside it say what it means."""
    picture = svg(look.draw_symbol(name))
    return format_html('<span class="symbol" data-symbol="{}" aria-hidden="true">{}</span>', name, picture)


@register.simple_tag
def rank_symbols(basis: int) -> list[tuple[Rank, str]]:
    """Return each rank with the name of its symbol on a basis, the most severe first."""
    return [(rank, look.symbol_name(rank, basis)) for rank in reversed(Rank)]


@register.simple_tag
def rank_key(method: Method, basis: int) -> str:
    """Return the small chart that explains the five ranks."""
    return svg(draw_rank_key(method, basis, page_language()))

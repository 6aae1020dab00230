"""What the house calculator is asked, by its page or by the API."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from typing import IO, Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass
from boreholes.readers.walk import Walker
from boreholes.services.soils import current_book
from boreholes.upload_handlers import is_longer_than
from ekijoka import limits
from ekijoka.archives import ZIP_DAMAGE, suffix_of
from ekijoka.problems import Problem, Refusal
from evaluation.house import survey
from evaluation.house.sinking import RANGES, Estimate, House, Sinking, sinking
from maps.services import editions

FILE_BYTES = 2 * limits.MB
_UNPACKED_BYTES = 10 * FILE_BYTES
_MOST_POINTS, _ROWS = 20, 6
DEEPEST_M = 50
_SOILS = [
    SoilClass(name) for name in "medium_sand fine_sand silty_sand gravel sandy_silt silt clay organic rock".split()
]
Typed = Sequence[tuple[float, SoilClass, float]]


def calculate(
    house: House, water_m: float | None, borehole: int | None = None, layers: Typed = (), file: Any = None
) -> tuple[list[Sinking], list[Problem], SoilBook]:
    """From the one ground that is given; the worst result comes first. Raises Refusal."""
    if borehole is not None:
        layer = editions.published_layer()
        if not layer or not (point := layer.points.shown().filter(pk=borehole).first()):
            raise Refusal("その調査地点は、公開中のマップにありません。", "That boring is not on the published map.")
        book, log = layer.edition.book, point.version.log
        # Its name stays with the staff.
        log = replace(log, name="", water_m=log.water_m if water_m is None else water_m)
        return [sinking(log, house, book)], [], book
    book = current_book()
    if file is None:
        return [sinking(survey.typed_log(layers, water_m), house, book)], [], book
    walker, content = Walker(), _small(file.name, file)
    members = walker.file(file.name, len(content), lambda: io.BytesIO(content), named=True)
    found, problems = survey.under_files(members, house, book, water_m, _MOST_POINTS)
    return found, walker.problems + problems, book


def is_too_large(request: HttpRequest) -> bool:
    return is_longer_than(request, 10 * FILE_BYTES)


def _small(name: str, stream: IO[bytes]) -> bytes:
    """Anyone may send one, so the limits are far below the staff's."""
    content = stream.read(FILE_BYTES + 1)
    if len(content) > FILE_BYTES:
        raise limits.too_large(FILE_BYTES, "ファイル", "a file")
    if suffix_of(name) == ".zip":
        raise Refusal("ZIP は展開し、中のファイルを選んでください。", "Unpack the zip, and choose the file in it.")
    if content.startswith((b"%PDF", b"\xff\xd8", b"\x89PNG")):
        raise Refusal(
            "PDF や写真は読めません。「地層を入力する」を選び、報告書の値を入力してください。",
            'A PDF or a photo cannot be read. Choose "Type in the layers", and copy the figures from the report.',
        )
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as workbook:
            unpacked = sum(entry.file_size for entry in workbook.infolist())
    except ZIP_DAMAGE:
        return content
    if unpacked > _UNPACKED_BYTES:
        raise limits.too_large(_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")
    return content


def _measure(name: str, label: Any) -> forms.FloatField:
    lowest, highest = RANGES[name]
    return forms.FloatField(min_value=lowest, max_value=highest, initial=getattr(House(), name), label=label)


class HouseForm(forms.Form):
    source = forms.ChoiceField(choices=[(name, name) for name in ("borehole", "layers", "file")], label=_("The ground"))
    borehole = forms.IntegerField(required=False, min_value=0, max_value=2**62, label=_("Borehole"))
    file = forms.FileField(required=False, label=_("File"))
    water_m = forms.FloatField(min_value=0, max_value=100, required=False, label=_("Depth of the water table (m)"))
    width_m = _measure("width_m", _("Width (m)"))
    length_m = _measure("length_m", _("Length (m)"))
    foundation_height_m = _measure("foundation_height_m", _("Foundation's height above ground (m)"))
    load = _measure("load", _("Weight (kN/m²)"))
    dense = forms.BooleanField(required=False, initial=True, label=_("The houses around it stand close, as in a town"))
    estimate = forms.ChoiceField(
        choices=[
            (Estimate.CAUTIOUS.value, _("Cautious: the guidance's standard (stiffness floor 1/300)")),
            (Estimate.AVERAGE.value, _("Average (stiffness floor 1/200)")),
        ],
        initial=Estimate.CAUTIOUS.value,
        widget=forms.RadioSelect,
        label=_("The estimate"),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.ground: dict[str, Any] = {}  # for `calculate`
        soils = [("", ""), *((soil.value, soil.label.of(get_language())) for soil in _SOILS)]
        for row in range(1, _ROWS + 1):
            fields: dict[str, tuple[forms.Field, str]] = {
                "bottom": (forms.FloatField(min_value=0.1, max_value=DEEPEST_M), gettext("Down to (m)")),
                "soil": (forms.ChoiceField(choices=soils), gettext("Soil")),
                "n": (forms.FloatField(min_value=0, max_value=100), gettext("N value")),
            }
            for name, (field, heading) in fields.items():
                field.required, field.label = (
                    False,
                    gettext("Layer %(number)s: %(what)s") % {"number": row, "what": heading},
                )
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}{row}"] = field

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}{row}"] for name in ("bottom", "soil", "n")] for row in range(1, _ROWS + 1)]

    def clean(self) -> None:
        given = self.cleaned_data
        source = given.get("source")
        if source == "layers":
            rows: list[dict[str, Any]] = [{field.name: given.get(field.name) for field in row} for row in self.rows()]
            rows = [row for row in rows if any(value not in (None, "") for value in row.values())] or rows[:1]
            needed = {name: value for row in rows for name, value in row.items()}
        else:
            rows, needed = [], {source: given.get(source)} if source else {}
        for name, value in needed.items():
            if value in (None, "") and name not in self.errors:
                self.add_error(name, self.fields[name].error_messages["required"])
        if not self.errors:
            typed = [(bottom, SoilClass(soil), n) for bottom, soil, n in (row.values() for row in rows)]
            self.ground = {"layers": typed} if typed else needed


def house_of(given: Mapping[str, Any]) -> House:
    return House(**{name: given[name] for name in RANGES}, dense=given["dense"], estimate=Estimate(given["estimate"]))

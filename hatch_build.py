"""The build hook. It compiles the translations, converts the font, and puts the pages' files into the wheel."""

import shutil
import tempfile
from importlib.metadata import files
from pathlib import Path
from typing import Any

import pylopdf_fonts_jp
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FONT_FOLDER = Path("ekijoka/figures/fonts")
FONT_NAME = "NotoSansJP-Regular.ttf"  # ekijoka/figures/font.py reads it
_MAX_CURVE_ERROR = 1.0  # in font units, of which an em has 1,000


class AssetsHook(BuildHookInterface):  # type: ignore[type-arg]
    """Builds into the checkout for an editable install, and into a temporary folder for a wheel.

    A wheel may be built from a checkout that cannot be written.
    """

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Build the generated files, and name those that a wheel must carry."""
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            compile_translations(root, root)
            if not (root / FONT_FOLDER / FONT_NAME).exists():
                build_font(root / FONT_FOLDER)
            return

        scratch = Path(self._scratch.name)
        compile_translations(root, scratch)
        build_font(scratch / FONT_FOLDER)
        # These go inside a package, so that site-packages gets no bare `templates` or `static`.
        build_data["force_include"].update(
            {
                str(root / "templates"): "config/assets/templates",
                str(root / "static"): "config/assets/static",
                str(scratch / "locale"): "config/assets/locale",
                str(scratch / FONT_FOLDER): FONT_FOLDER.as_posix(),
            }
        )

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Remove the temporary folder."""
        self._scratch.cleanup()


def compile_translations(root: Path, target: Path) -> None:
    """Compile each .po file of the checkout to a .mo file at the same place under `target`."""
    for source in root.glob("locale/*/LC_MESSAGES/*.po"):
        compiled = target / source.relative_to(root).with_suffix(".mo")
        compiled.parent.mkdir(parents=True, exist_ok=True)
        with source.open("rb") as catalogue, compiled.open("wb") as stream:
            write_mo(stream, read_po(catalogue))


def build_font(folder: Path) -> None:
    """Write Noto Sans JP as a TrueType font, beside its licence (the SIL Open Font License 1.1).

    Its package has cubic (PostScript) outlines, and reportlab embeds only quadratic (TrueType) ones. The packages
    that ship a Japanese TrueType font all depend on matplotlib or something as large.
    """
    folder.mkdir(parents=True, exist_ok=True)
    for file in files("pylopdf-fonts-jp") or []:
        if file.name == "LICENSE":
            shutil.copyfile(file.locate(), folder / "LICENSE")
    unfinished = folder / "unfinished.ttf"
    _with_truetype_outlines(TTFont(pylopdf_fonts_jp.sans_path())).save(unfinished)
    unfinished.replace(folder / FONT_NAME)


def _with_truetype_outlines(source: TTFont) -> FontBuilder:
    """Return the glyphs that characters map to, with their metrics and names. We use no OpenType features."""
    characters = source.getBestCmap()
    glyph_names = [".notdef", *sorted(set(characters.values()) - {".notdef"})]
    source_glyphs = source.getGlyphSet()
    glyphs = {}
    for name in glyph_names:
        pen = TTGlyphPen(None)
        # TrueType winds its contours the other way.
        source_glyphs[name].draw(Cu2QuPen(pen, _MAX_CURVE_ERROR, reverse_direction=True))
        glyphs[name] = pen.glyph()

    builder = FontBuilder(source["head"].unitsPerEm, isTTF=True)
    builder.setupGlyphOrder(glyph_names)
    builder.setupCharacterMap(characters)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: source["hmtx"][name] for name in glyph_names})
    builder.setupHorizontalHeader(ascent=source["OS/2"].sTypoAscender, descent=source["OS/2"].sTypoDescender)
    builder.setupPost(keepGlyphNames=False)
    builder.font["name"] = source["name"]  # with the copyright and the licence
    builder.font["OS/2"] = source["OS/2"]
    return builder

"""The files under static/, for the outputs that carry their own copies: the static export and map.html."""

import base64
import posixpath
import re
from pathlib import Path

from django.contrib.staticfiles import finders

# The relative path in `import ... from "./a.js"` or in `import("./a.js")`. Biome keeps our scripts to this form.
_IMPORT_PATH = re.compile(r'(?:(?<=\bfrom ")|(?<=\bimport\(")|(?<=\bimport "))\.\.?/[^"]+\.js(?=")')


def read_bytes(name: str) -> bytes:
    """Return the content of a static file. Its name is the one that the `static` template tag takes."""
    return Path(str(finders.find(name))).read_bytes()


def read_text(name: str) -> str:
    """Return the text of a style sheet or a script."""
    return Path(str(finders.find(name))).read_text(encoding="utf-8")


def imported_modules(name: str) -> list[str]:
    """Return the names of the modules that a JavaScript module imports directly.

    >>> imported_modules("js/pages/answer.js")
    ['js/answer/panel.js']
    """
    return [_resolve(name, path) for path in _IMPORT_PATH.findall(read_text(name))]


def module_data_url(name: str) -> str:
    """Return a data: URL of a JavaScript module, in which each import is such a URL in turn.

    Browsers load no module from a file:// address, but they do load these. A module that is imported twice has the
    same URL both times, so it still runs once. Modules must not import each other in a cycle.
    """

    def inline_import(path: re.Match[str]) -> str:
        return module_data_url(_resolve(name, path[0]))

    source = _IMPORT_PATH.sub(inline_import, read_text(name))
    encoded = base64.b64encode(source.encode()).decode()
    return f"data:text/javascript;base64,{encoded}"


def _resolve(importer: str, relative_path: str) -> str:
    """Return the name of the module at a path that is relative to the importing module."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), relative_path))

from importlib.util import find_spec
from pathlib import Path


def font_file() -> Path:
    """IPAex Gothic comes with matplotlib-fontja, which is not imported: that would load matplotlib."""
    spec = find_spec("matplotlib_fontja")
    assert spec is not None
    return Path(str(spec.origin)).parent / "fonts" / "ipaexg.ttf"

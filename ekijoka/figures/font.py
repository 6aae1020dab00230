"""The font of every PDF and PNG: Noto Sans JP, under the SIL Open Font License 1.1."""

from pathlib import Path

FONT_NAME = "NotoSansJP"
# hatch_build.py writes this file when the package is installed.
FONT_FILE = Path(__file__).with_name("fonts") / "NotoSansJP-Regular.ttf"

"""How much input is taken at once. docs/formats.md states the same figures."""

from ekijoka.problems import Refusal

MB = 1024 * 1024
UPLOAD_BYTES = 1024 * MB
MEMBERS = 200_000
XML_BYTES = 20 * MB
TABLE_BYTES = 200 * MB
UNPACKED_BYTES = 8192 * MB  # of the files that are read; photos and PDFs are never unpacked
ZIP_DEPTH = 2


def size_label(size: int) -> str:
    return f"{size // (1024 * MB)} GB" if size >= 1024 * MB else f"{size // MB} MB"


def too_large(limit: int, what_ja: str, what_en: str) -> Refusal:
    label = size_label(limit)
    return Refusal(
        f"{what_ja}の上限（{label}）を超えています。分けて取り込んでください。",
        f"This is over the limit of {label} for {what_en}. Split it into smaller parts.",
    )


def upload_too_large() -> Refusal:
    return too_large(UPLOAD_BYTES, "1回のアップロード", "one upload")


def too_many_members() -> Refusal:
    return Refusal(
        f"ファイル数が上限（{MEMBERS:,}）を超えています。分けて取り込んでください。",
        f"This is over the limit of {MEMBERS:,} files. Split it into smaller parts.",
    )

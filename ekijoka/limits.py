"""Limits on the size of input, and the errors for exceeding them. docs/formats.md states the same figures."""

from ekijoka.problems import InputError

MB = 1024 * 1024
GB = 1024 * MB

MAX_UPLOAD_BYTES = 1 * GB
MAX_FILES = 200_000  # files in one upload or command
MAX_XML_BYTES = 20 * MB
MAX_DEM_BYTES = 100 * MB  # of one XML file of GSI's elevation model
MAX_TABLE_BYTES = 200 * MB
MAX_UNPACKED_BYTES = 8 * GB  # of the files that are read; photos and PDFs are never unpacked
MAX_ZIP_DEPTH = 2  # of zips within zips


def too_large_error(limit: int, what_ja: str, what_en: str) -> InputError:
    """Return the error for input of more than `limit` bytes. `what_ja` and `what_en` name what the limit is for."""
    label = _format_size(limit)
    return InputError(
        f"{what_ja}の上限（{label}）を超えています。分けて取り込んでください。",
        f"This is over the limit of {label} for {what_en}. Split it into smaller parts.",
    )


def upload_too_large_error() -> InputError:
    """Return the error for an upload whose files are too large in total."""
    return too_large_error(MAX_UPLOAD_BYTES, "1回のアップロード", "one upload")


def too_many_files_error() -> InputError:
    """Return the error for an upload or command that has too many files."""
    return InputError(
        f"ファイル数が上限（{MAX_FILES:,}）を超えています。分けて取り込んでください。",
        f"This is over the limit of {MAX_FILES:,} files. Split it into smaller parts.",
    )


def _format_size(size_bytes: int) -> str:
    if size_bytes >= GB:
        return f"{size_bytes // GB} GB"
    return f"{size_bytes // MB} MB"

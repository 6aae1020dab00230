"""Reading a strong-motion record's file, whichever its format: K-NET or KiK-net ASCII, or our motion table."""

from ekijoka import limits
from ekijoka.problems import ProblemReport
from evaluation.site_response.channels import Channel
from evaluation.site_response.knet import is_knet, read_knet
from evaluation.site_response.motion_table import read_motion_table

MAX_BYTES = 50 * limits.MB


def read_channels(content: bytes, report: ProblemReport) -> list[Channel]:
    """Return the channels in a file, named after the report's source. Raises InputError."""
    if len(content) > MAX_BYTES:
        raise limits.too_large_error(MAX_BYTES, "地震記録のファイル", "a record's file")
    file_name = report.source.rpartition("/")[2]
    if is_knet(content):
        return [read_knet(file_name, content, report)]
    return read_motion_table(file_name, content, report)

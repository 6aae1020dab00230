"""10,000 boring XML files from upload to judged, beside reading and judging them in one process with no database.

python -m benchmarks.upload [FILES]
"""

import io
import sys
import time

from benchmarks import generated
from benchmarks.service import running
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers.file_types import FileKind
from boreholes.readers.reading import read_members
from boreholes.readers.walk import Member
from ekijoka.archives import make_zip
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import judge_logs
from maps.demo.delivery import build_boring_xml
from maps.demo.ground import Boring, Layer

FILES = 10_000
_REMARK = (
    "<観察記事><観察記事_上端深度>1.00</観察記事_上端深度>"
    "<観察記事_記事>粒径は均一で、含水は中位。</観察記事_記事></観察記事>"
)
# Real files average 43 kB, most of it in records that are not read.
_PADDING = (_REMARK * 305).encode("cp932")
_END_OF_CORE = "</コア情報>".encode("cp932")


def boring_xml(log: Log) -> bytes:
    """Return the log as boring XML of a real file's size."""
    layers = [Layer(stratum.bottom_m, stratum.name, False) for stratum in log.strata]
    tests = [(test.depth_m - 0.15, int(test.n or 0), 30) for test in log.tests]
    content = build_boring_xml(Boring(log.name, log.lat, log.lon, 3.0, log.water_m, layers, tests))
    return content.replace(_END_OF_CORE, _PADDING + _END_OF_CORE)


def measure_service(files: dict[str, bytes]) -> None:
    """Print how long the service takes from receiving the files as one zip to having judged them."""
    archive = make_zip(files)
    mean_kb = sum(len(content) for content in files.values()) / len(files) / 1000
    with running() as service:
        from boreholes.services import uploads
        from evaluation.models import Result

        start = time.perf_counter()
        upload = uploads.create_upload([uploads.IncomingFile("all.zip", len(archive), io.BytesIO(archive))], None)
        stages = service.wait_for(upload.job)
        seconds = time.perf_counter() - start
        results = Result.objects.count()
        print(f"{len(files):,} files of {mean_kb:.0f} kB, {results:,} results: {seconds:.1f} s ({stages})")


def measure_baseline(files: dict[str, bytes]) -> None:
    """Print how long one process takes to read the files and judge them by the same methods."""
    start = time.perf_counter()
    members = (Member(name, FileKind.BORING, content) for name, content in files.items())
    readings, _problems = read_members(members, STANDARD_BOOK)
    logs = [reading.log for reading in readings]
    for method in GUIDANCE_METHODS:
        judge_logs(logs, Scenario(method))
    print(f"Reading and judging alone, in one process: {time.perf_counter() - start:.1f} s")


def main(count: int) -> None:
    """Measure both on the same generated files."""
    files = {f"{log.name}.xml": boring_xml(log) for log in generated.logs(count)}
    measure_service(files)
    measure_baseline(files)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else FILES)

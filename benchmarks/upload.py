"""10,000 boring XML files from upload to judged, beside reading and judging them in one process with no database.

python -m benchmarks.upload [FILES]
"""

import io
import sys
import time
import zipfile

from benchmarks import generated
from benchmarks.service import running
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers import reading
from boreholes.readers.file_types import Kind
from boreholes.readers.walk import Member
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import verdicts
from maps.demo.delivery import document
from maps.demo.ground import Boring, Layer

# Real files average 43 kB, most of it in records that are not read.
_UNREAD = (
    "<観察記事><観察記事_上端深度>1.00</観察記事_上端深度><観察記事_記事>粒径は均一で、含水は中位。</観察記事_記事></観察記事>"
    * 305
)


def xml_of(log: Log) -> bytes:
    layers = [Layer(each.bottom_m, each.name, False) for each in log.strata]
    tests = [(each.depth_m - 0.15, int(each.n or 0), 30) for each in log.tests]
    plain = document(Boring(log.name, log.lat, log.lon, 3.0, log.water_m, layers, tests))
    return plain.replace(end := "</コア情報>".encode("cp932"), _UNREAD.encode("cp932") + end)


def main(count: int) -> None:
    files = {f"{log.name}.xml": xml_of(log) for log in generated.logs(count)}
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    with running() as service:
        from boreholes.services import uploads
        from evaluation.models import Result

        start, content = time.perf_counter(), packed.getvalue()
        stages = service.wait_for(
            uploads.create_upload([uploads.Incoming("all.zip", len(content), io.BytesIO(content))], None).job
        )
        took, size = time.perf_counter() - start, sum(map(len, files.values())) / count / 1000
        print(f"{count:,} files of {size:.0f} kB, {Result.objects.count():,} results: {took:.1f} s ({stages})")
    start = time.perf_counter()
    readings, _ = reading.read(
        (Member(name, Kind.BORING, content, True) for name, content in files.items()), STANDARD_BOOK
    )
    for method in GUIDANCE_METHODS:
        verdicts([each.log for each in readings], Scenario(method))
    print(f"Reading and judging alone, in one process: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)

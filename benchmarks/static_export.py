"""The time and the size of a real city's static export, and the cost of its answers.

python -m benchmarks.static_export KIND=FILE... BORINGS...

KIND is a kind of city layer, such as boundary, districts, landforms or towns. BORINGS are files or zips to upload.
"""

import io
import random
import sys
import time
import zipfile
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.real_data import import_workflow, load_city
from benchmarks.service import running

if TYPE_CHECKING:
    from maps.models import Edition

ANSWERS = 700
MB = 10**6


def kind_of_file(name: str) -> str:
    """Return "atlas" for an atlas, and for any other file its top folder or its suffix."""
    if name.startswith("atlas"):
        return "atlas"
    if "/" in name:
        return name.partition("/")[0]
    return Path(name).suffix


def measure_export(edition: "Edition") -> None:
    """Print the time that the export takes, that of zipping its files, and its size by kind of file."""
    from maps.static_site import generate_site_files

    start = time.perf_counter()
    start_cpu = time.process_time()
    files = dict(generate_site_files(edition))
    print(f"Making the files: {time.process_time() - start_cpu:.1f} CPU s, {time.perf_counter() - start:.1f} s")

    start_cpu = time.process_time()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    print(f"Zipping them: {time.process_time() - start_cpu:.1f} CPU s, to {buffer.tell() / MB:.1f} MB")

    sizes: Counter[str] = Counter()
    for name, content in files.items():
        sizes[kind_of_file(name)] += len(content)
    print(f"{len(files):,} files, {(sizes.total() - sizes['atlas']) / MB:.1f} MB without the atlas")
    for kind, size in sizes.most_common():
        print(f"  {kind:<10}{size / MB:6.1f} MB")


def measure_answers(edition: "Edition") -> None:
    """Print the time of an answer around the town points, with its pieces remembered and with each rendered anew."""
    from uuid import uuid4

    from maps.residents import address_search, lookup
    from maps.residents.answers import join_answer
    from maps.residents.pieces import AnswerPieces

    layer = edition.main_layer
    towns = random.Random(1).choices(address_search.get_towns(layer.key).places, k=ANSWERS)
    for label, remembers in (("remembered", True), ("rendered anew", False)):
        start_cpu = time.process_time()
        for town in towns:
            pieces = AnswerPieces(layer, layer.key if remembers else uuid4(), "ja")
            answer = lookup.answer_at(layer, town.lat, town.lon)
            join_answer(pieces, answer, None, on_tendency_map=False, lead="", chance="")
        print(f"An answer, {label}: {1000 * (time.process_time() - start_cpu) / ANSWERS:.2f} CPU ms")


def main(arguments: list[str]) -> None:
    """Publish the city, and print the measurements."""
    with running() as service:
        from maps.services import print_files

        load_city(arguments)
        edition = import_workflow().publish()
        # Publishing has the workers write the PDFs, which the export then only copies.
        printing = print_files.get_latest_job(edition)
        assert printing is not None
        print(f"The prints: {service.wait_for(printing)}")
        measure_export(edition)
        measure_answers(edition)


if __name__ == "__main__":
    main(sys.argv[1:])

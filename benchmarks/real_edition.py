"""The time of a real city's edition, beside that of an edition without its landforms and districts.

python -m benchmarks.real_edition KIND=FILE... BORINGS...

KIND is a kind of city layer, such as boundary, districts, landforms or towns. BORINGS are files or zips to upload.
"""

import sys

from benchmarks.edition import generate
from benchmarks.real_data import load_city
from benchmarks.service import running
from maps.city.layer_kinds import LayerKind


def main(arguments: list[str]) -> None:
    """Load the city, and have the workers make both editions."""
    with running() as service:
        from maps.services import city_layers

        load_city(arguments)
        generate(service, "With its layers")
        city_layers.retire(LayerKind.LANDFORMS, None)
        city_layers.retire(LayerKind.DISTRICTS, None)
        generate(service, "Without landforms and districts")


if __name__ == "__main__":
    main(sys.argv[1:])

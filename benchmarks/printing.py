"""Times the sheet and the atlas of the published edition of an installation, with the base map that it has.

ekijoka manage --data DIR shell -c "from benchmarks import printing; printing.main()"
"""

import resource
import time

from maps.models import PrintedFile
from maps.services import editions, printed_map


def main() -> None:
    """Print the CPU time and the size of each print in Japanese, and the process's peak memory after it."""
    layer = editions.published_layer()
    assert layer, "No edition is published."
    for kind in PrintedFile.Kind:
        start = time.process_time()
        content = printed_map.render(printed_map.build_request(layer, kind, "ja"))
        seconds = time.process_time() - start
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        print(f"{kind}: {seconds:.1f} s, {len(content) / 1e6:.1f} MB, with a peak of {peak_mb:.0f} MB of memory")

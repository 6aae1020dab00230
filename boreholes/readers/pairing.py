"""Tell which boring is which when one file has been read twice, by an earlier reader and by today's."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from boreholes.readers.reading import Reading
from boreholes.readers.repeats import fingerprint

Trait = Callable[[Reading], Hashable]

# A better reader may change any one fact of a boring, so several traits are tried in turn, the surest first.
_TRAITS: tuple[Trait, ...] = (
    lambda reading: (reading.log.name, reading.place),
    lambda reading: (reading.log.name, reading.log.lat, reading.log.lon),
    lambda reading: (reading.log.name, fingerprint(reading.log)),
    lambda reading: (reading.log.lat, reading.log.lon, fingerprint(reading.log)),
    lambda reading: reading.log.name or None,
    lambda reading: fingerprint(reading.log),
    lambda reading: reading.place,
)


def pair_readings(old: Sequence[Reading], new: Sequence[Reading]) -> dict[int, int]:
    """Return, for the index of each old reading that is found again, the index of the new reading of that boring.

    Two readings are paired by a trait only if no other unpaired reading shares it.
    """
    if len(old) == len(new) == 1:
        return {0: 0}

    pairs = {}
    unpaired_old = dict(enumerate(old))
    unpaired_new = dict(enumerate(new))
    for trait in _TRAITS:
        new_by_value = _index_by_unique_value(unpaired_new, trait)
        for value, old_index in _index_by_unique_value(unpaired_old, trait).items():
            if value in new_by_value:
                pairs[old_index] = new_by_value[value]
                del unpaired_old[old_index]
                del unpaired_new[new_by_value[value]]
    return pairs


def _index_by_unique_value(readings: Mapping[int, Reading], trait: Trait) -> dict[Hashable, int]:
    """Return the index of the reading for each value of the trait that just one reading has. None is no value."""
    indices_by_value = defaultdict(list)
    for index, reading in readings.items():
        value = trait(reading)
        if value is not None:
            indices_by_value[value].append(index)
    return {value: indices[0] for value, indices in indices_by_value.items() if len(indices) == 1}

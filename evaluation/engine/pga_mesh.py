"""The surface acceleration by place, as the mesh of a city's damage estimate gives it."""

import hashlib
from dataclasses import dataclass

import numpy as np

from boreholes.readers.table.plain_table import ACCELERATION_UNITS, Field, Record, read_table
from ekijoka import mesh_codes
from ekijoka.arrays import Floats, Ints
from ekijoka.numbers import normalise_text
from ekijoka.problems import InputError
from ekijoka.text import Text, excerpt

MAX_PGA_GAL = 3000.0
MIN_PEAK_GAL = 30.0  # a scenario whose PGA stays under this is given in m/s², in g, or as an intensity
WRONG_UNIT_MESSAGE = Text(
    "30 gal に満たない加速度です。単位は gal（cm/s²）です。", "That is under 30 gal. The unit is gal, or cm/s²."
)

# The columns of a mesh file, each with the other headers that it may have.
_FIELDS = {
    "mesh": Field(
        "code mesh_code mesh_250m メッシュ メッシュコード メッシュ番号 地域メッシュコード"
        " 1kmメッシュコード 500mメッシュコード 250mメッシュコード 125mメッシュコード",
        required=True,
    ),
    "pga_gal": Field(
        "pga 加速度 最大加速度 地表加速度 地表最大加速度 地表面加速度 地表面最大加速度 地表面水平加速度",
        required=True,
        units=ACCELERATION_UNITS,
    ),
}
_STORED_DTYPE = np.dtype([("key", "<i8"), ("pga_gal", "<f8")])


def _square_key(row: Ints | int, column: Ints | int, size: int) -> Ints:
    """Return one integer for a mesh square, from its corner and its side as `mesh_codes.MeshSquare` counts them."""
    return np.asarray((size << 40) + (row << 20) + column)


@dataclass(frozen=True, eq=False)
class PgaMesh:
    """A surface PGA for each of many mesh squares, which may differ in size."""

    keys: Ints  # of the squares, in ascending order
    pga_gal: Floats

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """Return the PGA in gal of the finest square that holds each position, or NaN where none does."""
        # Rounding first keeps noise from moving a position on a mesh line into the square before it.
        rows = np.floor(np.round(lat * mesh_codes.ROWS_PER_DEGREE, 6)).astype(np.int64)
        columns = np.floor(np.round(lon * mesh_codes.COLUMNS_PER_DEGREE, 6)).astype(np.int64)
        pga_gal = np.full(lat.shape, np.nan)
        for size in reversed(mesh_codes.MESH_SIZES):  # so that a finer square overwrites a coarser one
            wanted_keys = _square_key(rows - rows % size, columns - columns % size, size)
            positions = np.minimum(np.searchsorted(self.keys, wanted_keys), self.keys.size - 1)
            is_listed = self.keys[positions] == wanted_keys
            pga_gal = np.where(is_listed, self.pga_gal[positions], pga_gal)
        return pga_gal

    def to_bytes(self) -> bytes:
        """Return the mesh in the form in which it is stored."""
        table = np.empty(self.keys.size, _STORED_DTYPE)
        table["key"] = self.keys
        table["pga_gal"] = self.pga_gal
        return table.tobytes()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "PgaMesh":
        """Return the mesh that `to_bytes` stored."""
        table = np.frombuffer(stored, _STORED_DTYPE)
        return cls(keys=table["key"].copy(), pga_gal=table["pga_gal"].copy())

    def digest(self) -> str:
        """Return the SHA-256 digest by which a scenario names this mesh."""
        return hashlib.sha256(self.to_bytes()).hexdigest()


def read_pga_mesh(content: bytes) -> tuple[PgaMesh, int]:
    """Read a table of mesh codes and accelerations, and return the mesh and the number of rows without a value.

    A row has no value where its acceleration is blank, or is 0 or less, as it is on water. Raises InputError.
    """
    pga_by_key: dict[int, float] = {}
    blank_count = 0
    for record in read_table(content, _FIELDS).records:
        code = normalise_text(record.text("mesh"))
        key = _parse_mesh_code(code, record)
        written_gal = record.optional_number("pga_gal")
        if written_gal is None or written_gal <= 0:
            blank_count += 1
            continue
        pga_gal = record.number("pga_gal", 0, MAX_PGA_GAL)
        if key in pga_by_key and pga_by_key[key] != pga_gal:
            raise InputError(
                f"メッシュ {code} に、異なる加速度が2つあります。1つのファイルには1つの地震だけを入れてください。",
                f"Mesh {code} has two different accelerations. A file holds one earthquake.",
                record.place,
            )
        pga_by_key[key] = pga_gal

    _check_unit(peak=max(pga_by_key.values(), default=0))
    keys = sorted(pga_by_key)
    mesh = PgaMesh(keys=np.array(keys, dtype=np.int64), pga_gal=np.array([pga_by_key[key] for key in keys]))
    return mesh, blank_count


def _parse_mesh_code(code: str, record: Record) -> int:
    """Return the key of the square that a mesh code names. Raises InputError, at the record's place."""
    try:
        square = mesh_codes.parse_mesh_code(code.replace("-", ""))
    except ValueError as error:
        raise InputError(
            f"「{excerpt(code)}」は、8～11桁の地域メッシュコードではありません。",
            f'"{excerpt(code)}" is not a mesh code of 8 to 11 digits.',
            record.cell_place("mesh"),
        ) from error
    return int(_square_key(square.row, square.column, square.size))


def _check_unit(peak: float) -> None:
    """Raise InputError if a file's largest acceleration is too small to be in gal."""
    if peak < MIN_PEAK_GAL:
        raise InputError(
            f"加速度が最大でも {peak:g} gal です。単位が gal でなければ、見出しを「PGA (m/s2)」などとしてください。",
            f'The largest acceleration is {peak:g} gal. If the unit is not gal, state it in the header: "PGA (m/s2)".',
        )

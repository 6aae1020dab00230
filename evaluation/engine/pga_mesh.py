"""Surface acceleration by place, from the mesh of a city's damage estimate."""

import hashlib
from dataclasses import dataclass

import numpy as np

from boreholes.readers.table.plain_table import GAL, Field, table_of
from ekijoka import mesh_codes
from ekijoka.arrays import Floats, Ints
from ekijoka.numbers import plain
from ekijoka.problems import Refusal
from ekijoka.text import Text, excerpt

MOST_GAL = 3000.0
WEAKEST_GAL = 30.0  # a scenario that stays under it is in m/s², in g, or an intensity
IN_ANOTHER_UNIT = Text(
    "30 gal に満たない加速度です。単位は gal（cm/s²）です。", "That is under 30 gal. The unit is gal, or cm/s²."
)
_FIELDS = {
    "mesh": Field(
        "code mesh_code mesh_250m メッシュ メッシュコード メッシュ番号 地域メッシュコード"
        " 1kmメッシュコード 500mメッシュコード 250mメッシュコード 125mメッシュコード",
        required=True,
    ),
    "pga_gal": Field(
        "pga 加速度 最大加速度 地表加速度 地表最大加速度 地表面加速度 地表面最大加速度 地表面水平加速度", True, GAL
    ),
}
_STORED = np.dtype([("key", "<i8"), ("pga_gal", "<f8")])


def _key(row: Ints | int, column: Ints | int, size: int) -> Ints:
    return np.asarray((size << 40) + (row << 20) + column)


@dataclass(frozen=True, eq=False)
class PgaMesh:
    keys: Ints  # in order
    pga_gal: Floats

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """From the finest mesh that holds each position; NaN where none does."""
        rows = np.floor(np.round(lat * mesh_codes.ROWS_A_DEGREE, 6)).astype(np.int64)
        columns = np.floor(np.round(lon * mesh_codes.COLUMNS_A_DEGREE, 6)).astype(np.int64)
        found = np.full(lat.shape, np.nan)
        for size in reversed(mesh_codes.SIZES):
            wanted = _key(rows - rows % size, columns - columns % size, size)
            at = np.minimum(np.searchsorted(self.keys, wanted), self.keys.size - 1)
            found = np.where(self.keys[at] == wanted, self.pga_gal[at], found)
        return found

    def to_bytes(self) -> bytes:
        stored = np.empty(self.keys.size, _STORED)
        stored["key"], stored["pga_gal"] = self.keys, self.pga_gal
        return stored.tobytes()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "PgaMesh":
        table = np.frombuffer(stored, _STORED)
        return cls(table["key"].copy(), table["pga_gal"].copy())

    def digest(self) -> str:
        return hashlib.sha256(self.to_bytes()).hexdigest()


def read_pga_mesh(content: bytes) -> tuple[PgaMesh, int]:
    """With the number of rows that give no value: blank, or 0 and below as on water. Raises Refusal."""
    values: dict[int, float] = {}
    blank = 0
    for record in table_of(content, _FIELDS).records:
        code = plain(record.text("mesh"))
        try:
            key = int(_key(*mesh_codes.square_of(code.replace("-", ""))))
        except ValueError as error:
            raise Refusal(
                f"「{excerpt(code)}」は、8～11桁の地域メッシュコードではありません。",
                f'"{excerpt(code)}" is not a mesh code of 8 to 11 digits.',
                record.place_of("mesh"),
            ) from error
        if (record.optional("pga_gal") or 0) <= 0:
            blank += 1
            continue
        pga_gal = record.number("pga_gal", 0, MOST_GAL)
        if values.setdefault(key, pga_gal) != pga_gal:
            raise Refusal(
                f"メッシュ {code} に、異なる加速度が2つあります。1つのファイルには1つの地震だけを入れてください。",
                f"Mesh {code} has two different accelerations. A file holds one earthquake.",
                record.place,
            )
    if (peak := max(values.values(), default=0)) < WEAKEST_GAL:
        raise Refusal(
            f"加速度が最大でも {peak:g} gal です。単位が gal でなければ、見出しを「PGA (m/s2)」などとしてください。",
            f'The largest acceleration is {peak:g} gal. If the unit is not gal, state it in the header: "PGA (m/s2)".',
        )
    keys = np.array(sorted(values), dtype=np.int64)
    return PgaMesh(keys, np.array([values[key] for key in keys.tolist()])), blank

"""The mesh codes of JIS X 0410, from the 1 km mesh down to the 125 m mesh.

All lengths here are counted in cells of the finest mesh, which is 125 m.
"""

from typing import NamedTuple

ROWS_PER_DEGREE = 960  # of latitude
COLUMNS_PER_DEGREE = 640  # of longitude
MESH_SIZES = (1, 2, 4, 8)  # the sides of the 125 m, 250 m, 500 m and 1 km meshes

# The sides of the three meshes that the first eight digits of a code address.
_FIRST_MESH_SIZE = 640  # about 80 km
_SECOND_MESH_SIZE = 80  # about 10 km
_THIRD_MESH_SIZE = 8  # about 1 km
_LONGITUDE_OFFSET = 100  # a code leaves the hundreds out of the longitude
_QUARTER_DIGITS = "1234"  # south-west, south-east, north-west, north-east


class MeshSquare(NamedTuple):
    """The square that a mesh code stands for, given by its south-west corner and its side."""

    row: int  # north of the equator
    column: int  # east of Greenwich
    size: int

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Return the west, south, east and north edges in degrees."""
        row, column, size = self
        west = column / COLUMNS_PER_DEGREE
        south = row / ROWS_PER_DEGREE
        east = (column + size) / COLUMNS_PER_DEGREE
        north = (row + size) / ROWS_PER_DEGREE
        return west, south, east, north


def parse_mesh_code(code: str) -> MeshSquare:
    """Return the square of a mesh code. Raise ValueError for anything but a valid code of 8 to 11 digits.

    >>> parse_mesh_code("5339359921").bounds
    (139.74375, 35.65833333333333, 139.746875, 35.66041666666667)
    """
    if not (code.isascii() and code.isdecimal() and 8 <= len(code) <= 11):
        raise ValueError(code)
    if max(code[4:6]) > "7":  # the second mesh divides the first into only 8 by 8
        raise ValueError(code)

    row = int(code[:2]) * _FIRST_MESH_SIZE
    column = (int(code[2:4]) + _LONGITUDE_OFFSET) * _FIRST_MESH_SIZE
    row += int(code[4]) * _SECOND_MESH_SIZE
    column += int(code[5]) * _SECOND_MESH_SIZE
    row += int(code[6]) * _THIRD_MESH_SIZE
    column += int(code[7]) * _THIRD_MESH_SIZE

    # Each further digit chooses one quarter of the square so far.
    size = _THIRD_MESH_SIZE
    for digit in code[8:]:
        size //= 2
        steps_north, steps_east = divmod(_QUARTER_DIGITS.index(digit), 2)
        row += steps_north * size
        column += steps_east * size
    return MeshSquare(row, column, size)

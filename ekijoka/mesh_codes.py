"""The codes of JIS X 0410's meshes, from 1 km down to 125 m."""

from typing import NamedTuple

# Of the 125 m mesh.
ROWS_A_DEGREE, COLUMNS_A_DEGREE = 960, 640
SIZES = (1, 2, 4, 8)


class Square(NamedTuple):
    """Counted in 125 m meshes: its south-west corner from the equator and from Greenwich, and its side."""

    row: int
    column: int
    size: int

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        row, column, size = self
        return (
            column / COLUMNS_A_DEGREE,
            row / ROWS_A_DEGREE,
            (column + size) / COLUMNS_A_DEGREE,
            (row + size) / ROWS_A_DEGREE,
        )


def square_of(code: str) -> Square:
    """Raises ValueError for anything but a code of 8 to 11 digits.

    >>> square_of("5339359921").bounds
    (139.74375, 35.65833333333333, 139.746875, 35.66041666666667)
    """
    if not (code.isascii() and code.isdecimal() and 8 <= len(code) <= 11) or max(code[4:6]) > "7":
        raise ValueError(code)
    row = int(code[:2]) * 640 + int(code[4]) * 80 + int(code[6]) * 8
    column = (int(code[2:4]) + 100) * 640 + int(code[5]) * 80 + int(code[7]) * 8
    size = 8
    for quarter in code[8:]:
        size //= 2
        north, east = divmod("1234".index(quarter), 2)
        row, column = row + north * size, column + east * size
    return Square(row, column, size)

"""The direct mesher: Gauss fibres in the cells of one quadrant, mirrored about both axes.

A cell's fibres are linear in a few numbers, such as its corners and its area. The matrix of that
map depends only on the kinds of cell and their counts of fibres, so it is cached, and meshing a
group is one product of a short vector and a matrix.
"""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.tracing import Sparse, product, sparse, sqrt

Points = NDArray[np.float64]
"""(4, n): x, y, area and initial strain of each fibre."""

Cell = tuple[tuple[Any, ...], tuple[float, ...]]
"""A pattern function with its counts, and the numbers that the pattern multiplies."""

_X, _Y, _AREA = range(3)
_MIRRORS = np.array([[1, -1, -1, 1], [1, 1, -1, -1], [1, 1, 1, 1], [1, 1, 1, 1]], dtype=float)
_DISPLACED = np.array([[1.0], [1.0], [-1.0], [0.0]])
# A sliver thinner than this, in mm, is rounding error between two faces that coincide.
SLIVER = 1e-9


def count(length: float, spacing: float, least: int = 1) -> int:
    """How many fibres cover ``length``."""
    # The odd offset keeps round dimensions away from a change of count, so that finite
    # differences about a nominal section see one mesh.
    return max(least, math.floor(length / spacing + 0.7371))


def mesh(cells: Iterable[Cell | None]) -> Points:
    """The fibres of ``cells``, in order. Empty cells are None."""
    patterns = []
    numbers: list[float] = []
    for cell in cells:
        if cell is not None:
            patterns.append(cell[0])
            numbers += cell[1]
    if not patterns:
        raise InputError(f"the section has a part thinner than {SLIVER:g} mm")
    return product(numbers, _matrix(tuple(patterns)), 4)


def rectangle(x0: float, x1: float, y0: float, y1: float, nx: int, ny: int) -> Cell | None:
    """A rectangle. A single fibre across it stands where it gives the exact second moment."""
    if x1 - x0 < SLIVER or y1 - y0 < SLIVER:
        return None
    area = (x1 - x0) * (y1 - y0)
    if nx == 1:
        x0 = x1 = sqrt((x0 * x0 + x0 * x1 + x1 * x1) / 3)
    if ny == 1:
        y0 = y1 = sqrt((y0 * y0 + y0 * y1 + y1 * y1) / 3)
    return (_rectangle, nx, ny, x0 == 0, y0 == 0), (x0, x1, y0, y1, area)


def between_parabolas(
    left: tuple[float, float], right: tuple[float, float], height: float, nx: int, ny: int
) -> Cell | None:
    """The area between two parabolas, each given by its x at y = 0 and at y = ``height``."""
    low, high = right[0] - left[0], right[1] - left[1]
    if max(low, high) < SLIVER:
        return None
    return (_between_parabolas, nx, ny), (*left, *right, height, height * low, height * high)


def rings(inner: float, outer: float, layers: int, spacing: float) -> list[Cell | None]:
    """A disc or an annulus about the origin, with fibres about ``spacing`` apart on each ring."""
    span = outer * outer - inner * inner
    cells: list[Cell | None] = []
    # Gauss points in r², in which the area is uniform.
    for position, weight in _gauss_pairs(layers):
        radius = sqrt(inner * inner + span * position)
        around = count(radius * math.pi / 2, spacing, 2)
        cells.append(((_ring, around), (radius, span * weight * math.pi / 4)))
    return cells


def corner(x: float, y: float, inner: float, outer: float, spacing: float) -> list[Cell | None]:
    """A quarter of an annulus about (x, y)."""
    if outer - inner < SLIVER:
        return []
    pairs = count(outer * math.pi / 4, spacing)
    cells: list[Cell | None] = []
    for position, weight in _gauss_pairs(count(outer - inner, spacing, 2)):
        radius = inner + (outer - inner) * position
        area = radius * (outer - inner) * weight * math.pi / 2
        cells.append(((_arc, pairs), (x, y, radius, area)))
    return cells


def point(x: float, y: float, area: float) -> Cell:
    """One fibre and its mirror images. On an axis it has one image, and at the origin none."""
    return (_point, x != 0, y != 0), (x, y, area)


def displaced(points: Points) -> Points:
    """The concrete that these fibres of steel take the place of."""
    return points * _DISPLACED


@functools.cache
def _gauss(number: int, from_axis: bool = False) -> tuple[Points, Points]:
    """Points and weights on [0, 1]; ``from_axis``, those of a rule that spans the mirror image."""
    if from_axis:
        points, weights = np.polynomial.legendre.leggauss(2 * number)
        return points[number:], weights[number:]
    points, weights = np.polynomial.legendre.leggauss(number)
    return (points + 1) / 2, weights / 2


@functools.cache
def _gauss_pairs(number: int) -> tuple[tuple[float, float], ...]:
    points, weights = _gauss(number)
    return tuple(zip(points.tolist(), weights.tolist(), strict=True))


def _grid(nx: int, ny: int, from_x: bool, from_y: bool) -> tuple[Points, Points, Points]:
    (u, weight_u), (v, weight_v) = _gauss(nx, from_x), _gauss(ny, from_y)
    return np.tile(u, ny), np.repeat(v, nx), np.outer(weight_v, weight_u).ravel()


def _mirrored(*terms: tuple[int, Points], images: Any = slice(None)) -> Points:
    """(numbers, 4, n): what each of a cell's numbers adds to one row of each fibre."""
    pattern = np.zeros((len(terms), 4, len(terms[0][1])))
    for index, (row, factors) in enumerate(terms):
        pattern[index, row] = factors
    return (pattern[..., None] * _MIRRORS[:, None, images]).reshape(len(terms), 4, -1)


def _rectangle(nx: int, ny: int, from_x: bool, from_y: bool) -> Points:
    u, v, weight = _grid(nx, ny, from_x, from_y)
    return _mirrored((_X, 1 - u), (_X, u), (_Y, 1 - v), (_Y, v), (_AREA, weight))


def _between_parabolas(nx: int, ny: int) -> Points:
    u, v, weight = _grid(nx, ny, False, True)
    low, high = 1 - v**2, v**2
    sides = [(_X, across * along) for across in (1 - u, u) for along in (low, high)]
    return _mirrored(*sides, (_Y, v), (_AREA, weight * low), (_AREA, weight * high))


def _ring(number: int) -> Points:
    cosines = np.cos((np.arange(number) + 0.5) * math.pi / (2 * number))
    pattern = _mirrored((_X, cosines), (_Y, cosines[::-1]), (_AREA, np.full(number, 1 / number)))
    return np.array([pattern[0] + pattern[1], pattern[2]])


def _arc(pairs: int) -> Points:
    # Each pair of fibres has the centroid of its own part of the arc, which makes both the
    # first and the second moments exact.
    half = math.pi / (4 * pairs)
    middles = (2 * np.arange(pairs) + 1) * half
    angles = np.add.outer(middles, np.array([-1, 1]) * math.acos(math.sin(half) / half)).ravel()
    ones, cosines = np.ones(2 * pairs), np.cos(angles)
    terms = (_X, ones), (_Y, ones), (_X, cosines), (_Y, cosines[::-1]), (_AREA, ones / len(ones))
    pattern = _mirrored(*terms)
    return np.array([pattern[0], pattern[1], pattern[2] + pattern[3], pattern[4]])


def _point(off_y_axis: bool, off_x_axis: bool) -> Points:
    images = [0, 1, 2, 3] if off_y_axis and off_x_axis else [0, 2][: 1 + off_y_axis + off_x_axis]
    one = np.ones(1)
    return _mirrored((_X, one), (_Y, one), (_AREA, one), images=images)


@functools.lru_cache(maxsize=256)
def _matrix(patterns: tuple[tuple[Callable[..., Points], Any], ...]) -> Sparse:
    blocks = [function(*counts) for function, *counts in patterns]
    matrix = np.zeros((sum(len(b) for b in blocks), 4, sum(b.shape[2] for b in blocks)))
    row = column = 0
    for block in blocks:
        matrix[row : row + len(block), :, column : column + block.shape[2]] = block
        row, column = row + len(block), column + block.shape[2]
    return sparse(matrix.reshape(row, 4 * column))

"""A column's mesh and load as numbers, without meshing each column afresh.

For an ordinary column each of these numbers is a constant, or a multiple of one of a dozen
quantities such as its length. The map depends only on its *form*: how many elements it has and how
it is held. So it is found once, by meshing columns of that form, and kept.
"""

import functools
from typing import Any, NamedTuple

import numpy as np

from ..core.varying import array, product
from ..elements.fibres import Fibres
from ..elements.interpolation import POINTS
from ..fem import failure
from ..fem.blueprint import station_counts
from ..fem.history import Array, freedom_column, row_size, station_column
from .column import ColumnTable
from .column_mesh import ColumnMesh, Outline, column_mesh, evenly_meshed
from .ends import End
from .model import Model

_PINS = ("fixed", "fixed", "free", "free") * 2
_KEYS, _SPRING = ("ux", "uy", "rx", "ry"), "spring"
# The length, GJ, hinge length, bow and eccentricities. The springs' stiffnesses follow.
_QUANTITIES = 9
_MOST_ELEMENTS = 64


class Form(NamedTuple):
    """What a column's recorded rows depend on, besides its numbers."""

    nodes: int
    middle: int
    half: bool
    first_station: int
    """The column of the rows."""
    row_size: int
    springs: tuple[int, ...]
    """The freedom, counted over all nodes, of each."""
    stations: list[int]
    """How many each section has."""


def form_of(built: ColumnMesh) -> Form:
    """The form of a column that is meshed already."""
    mesh = built.mesh
    springs = tuple([6 * spring.node + spring.freedom for spring in mesh.springs])
    places = station_column(mesh, 0), row_size(mesh)
    return Form(len(mesh.nodes), built.middle, built.half, *places, springs, station_counts(mesh))


def framed(model: Model, outline: Outline) -> tuple[Form, list[Fibres], Array]:
    """The form, the sections and the ``failure.frame`` of a column with no lateral loads."""
    column, (fibres, half, count, bow) = model.column, outline
    bottom, top = column.bottom, column.top
    springs: Any = []
    holds = bottom.ux, bottom.uy, bottom.rx, bottom.ry, top.ux, top.uy, top.rx, top.ry
    if holds != _PINS:
        holds, springs = _without_stiffnesses(holds)
    unusual = column.braces or column.segments or bottom.rocker or top.rocker
    if unusual or springs is None or count > _MOST_ELEMENTS:
        built = column_mesh(model, outline=outline)
        return form_of(built), built.mesh.sections, array(_frame(built), 1)
    form, matrix = _map(count, half, column.plane, holds)
    sizes = column.length, column.torsion or fibres.torsion, column.hinge_length or fibres.depth
    quantities = 1.0, *sizes, *bow, bottom.ex, bottom.ey, top.ex, top.ey, *springs
    return form, [fibres], product(quantities, matrix, 1)


def _frame(built: ColumnMesh) -> list[float]:
    """It watches the mid-height's ux, uy, mx and my."""
    ux, mx = freedom_column(built.middle), station_column(built.mesh, POINTS * built.middle - 1) + 1
    return failure.frame(built.mesh, (ux, ux + 1, mx, mx + 1), built.axial_loads())


def _without_stiffnesses(holds: tuple[Any, ...]) -> tuple[Any, list[float] | None]:
    """The restraints as words, and the stiffnesses of linear springs on rotations.

    Those are None if there is any other spring, whose numbers would not be mere multiples.
    """
    words, springs = [], []
    for index, hold in enumerate(holds):
        if not isinstance(hold, str):
            if isinstance(hold, tuple) or index % 4 < 2 or not hold:
                return holds, None
            springs.append(hold)
            hold = _SPRING
        words.append(hold)
    return tuple(words), springs


@functools.lru_cache(maxsize=64)
def _map(count: int, half: bool, plane: Any, holds: tuple[str, ...]) -> tuple[Form, Array]:
    """The matrix that gives the frame from 1 and the quantities. Ones and twos keep it exact."""

    def meshed(quantities: list[float]) -> ColumnMesh:
        length, torsion, hinge_length, x, y, *rest = quantities
        springs, ends = iter(rest[4:]), []
        for arms, own in (rest[:2], holds[:4]), (rest[2:4], holds[4:]):
            held = [next(springs) if hold == _SPRING else hold for hold in own]
            ends.append(
                End.model_construct(**dict(zip(("ex", "ey", *_KEYS), arms + held, strict=True)))
            )
        column = ColumnTable.model_construct(
            length=length,
            bottom=ends[0],
            top=ends[1],
            plane=plane,
            torsion=torsion,
            hinge_length=hinge_length,
        )
        return evenly_meshed(column, count, half, (x, y))

    ones = np.ones(_QUANTITIES + holds.count(_SPRING))
    built = meshed(ones.tolist())
    base = np.array(_frame(built))
    rates = np.array([_frame(meshed(row.tolist())) for row in ones + np.eye(len(ones))]) - base
    return form_of(built), np.vstack([base - rates.sum(axis=0), rates])

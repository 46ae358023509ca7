"""A column's ``Path`` from its recorded rows. Importing this module loads numba."""

import math
from dataclasses import fields

import numpy as np

from ..core.frozen import assembled
from ..core.jit import Pointer, inline, kernel, pointer
from ..elements.interpolation import POINTS
from ..fem.history import (
    FACTOR,
    NEGATIVE,
    STATION_VALUES,
    STRAIN,
    TIME,
    Array,
    freedom_column,
)
from .column import ColumnTable
from .jobs import Form
from .result import Path

# The rows of the table, in the order of `Path`.
_NAMES = [field.name for field in fields(Path) if field.name not in ("stage", "unstable_modes")]
_LOAD, _UX, _MX, _TOP_UX, _SHORTENING, _STRAIN, _TIME, _FACTOR, _TRAVEL = (
    _NAMES.index(name)
    for name in ("load", "ux", "mx", "top_ux", "shortening", "strain", "time", "factor", "travel")
)
_END_MOMENTS, _RESTRAINTS, _END_FORCES = (
    _NAMES.index(f"bottom_{name}") for name in ("mx", "restraint_mx", "fx")
)
_FREEDOMS = freedom_column(0)


def path_of(
    form: Form, column: ColumnTable, rows: Array, load: Array, stage_ends: list[int]
) -> Path:
    """The quantities that a reader asks for. ``load`` is the axial load at each step."""
    bottom, top = column.bottom, column.top
    ends = bottom.ex, bottom.ey, bottom.rocker, top.ex, top.ey, top.rocker
    shape = form.nodes, form.middle, form.half, form.first_station
    table, counts = np.empty((len(_NAMES), len(rows))), np.empty((2, len(rows)), np.intp)
    table[_LOAD] = load
    _tabulate(rows, np.array((*shape, *ends, *form.springs), float), table, counts)
    table += 0.0  # Turns -0.0 into 0.0.
    if len(stage_ends) > 1:
        counts[0] += np.searchsorted(stage_ends, np.arange(len(rows)), side="right")
    path = assembled(Path, stage=counts[0], unstable_modes=counts[1])
    vars(path).update(zip(_NAMES, table, strict=True))
    return path


@inline
def _rise_of_load_point(end: Pointer, rotation: Pointer) -> float:
    """How far an end's rotation lifts the point at (ex, ey), by Rodrigues' formula."""
    cosine, sine = math.cos(end[2]), math.sin(end[2])
    ex, ey = cosine * end[0] + sine * end[1], cosine * end[1] - sine * end[0]
    across, along = ey * rotation[0] - ex * rotation[1], ex * rotation[0] + ey * rotation[1]
    half = 0.5 * math.sqrt(rotation[0] ** 2 + rotation[1] ** 2 + rotation[2] ** 2) + 1e-300
    ratio = math.sin(half) / half
    return ratio * (math.cos(half) * across + 0.5 * ratio * rotation[2] * along)


@inline
def _reaction(reactions: Pointer, nodes: int, springs: Array, freedom: int) -> float:
    force = reactions[freedom]
    for i in range(len(springs)):
        if springs[i] == freedom:
            force -= reactions[6 * nodes + 2 * i + 1]
    return force


@kernel
def _tabulate(rows: Array, about: Array, table: Array, counts: np.ndarray) -> None:
    nodes, middle, half, springs = int(about[0]), int(about[1]), about[2] > 0.0, about[10:]
    for step in range(len(rows)):
        row, into = pointer(rows, step * rows.shape[1]), table[:, step]
        freedoms, stations = pointer(row, _FREEDOMS), pointer(row, int(about[3]))
        reactions = pointer(stations, STATION_VALUES * POINTS * (nodes - 1))
        into[_SHORTENING] = into[_TRAVEL] = -(1.0 + half) * freedoms[6 * (nodes - 1) + 2]
        into[_STRAIN], into[_TIME], into[_FACTOR] = row[STRAIN], row[TIME], row[FACTOR]
        counts[0, step], counts[1, step] = 1, int(row[NEGATIVE])
        for side in range(2):
            # In a half model the top mirrors the bottom.
            node = 0 if half else side * (nodes - 1)
            sign, end = -1.0 if node else 1.0, pointer(about, 7 if node else 4)
            station = pointer(stations, STATION_VALUES * max(POINTS * node - 1, 0))
            for c in range(2):
                into[_UX + c] = freedoms[6 * middle + c]
                into[_MX + c] = stations[STATION_VALUES * (POINTS * middle - 1) + 1 + c]
                into[_TOP_UX + c] = freedoms[6 * node + c]
                into[_END_MOMENTS + 2 * side + c] = station[1 + c]
                into[_END_FORCES + 2 * side + c] = _reaction(
                    reactions, nodes, springs, 6 * node + c
                )
            first = _reaction(reactions, nodes, springs, 6 * node + 3)
            second = _reaction(reactions, nodes, springs, 6 * node + 4)
            cosine, sine = math.cos(end[2]), math.sin(end[2])
            into[_RESTRAINTS + 2 * side] = -sign * (cosine * first - sine * second)
            into[_RESTRAINTS + 2 * side + 1] = sign * (sine * first + cosine * second)
            into[_TRAVEL] += sign * _rise_of_load_point(end, pointer(freedoms, 6 * node + 3))

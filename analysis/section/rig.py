"""A section set up for the kernels. Each question gets a fresh one, so answers share no state."""

import dataclasses
import math
from typing import Any

import numpy as np

from ...elements.fibres import Fibres
from ...elements.layout import STRAIN as FIBRE_STRAIN
from ...elements.layout_kernel import lay_out
from . import codes
from .codes import AXIAL, COLUMNS, COMPRESSIVE, KX, KY, MX, MY, STRAIN, TENSILE
from .properties import elastic_centroid
from .results import Array, FibreStresses, State

MOST_STEPS = 5000
# Growth of the curvature in one step: for a capacity, and for a curve that will be drawn.
_COARSE, _FINE = 0.2, 0.04


class Rig:
    """Works about the elastic centroid, whatever the origin, and reports about ``about``.

    Rows hold the columns of ``codes``. Cases are rows of N, mx, my and the angle of bending, the
    moments being those from which bending starts.
    """

    def __init__(
        self,
        fibres: Fibres,
        about: tuple[float, float] | None,
        limit: float,
        ultimate: float | None,
    ) -> None:
        self.fibres, self.limit, self.ultimate = fibres, limit, ultimate
        x, y = elastic_centroid(fibres)
        self.about = (x, y) if about is None else about
        self.offset = self.about[0] - x, self.about[1] - y
        if x or y:
            shift = np.array([[x], [y], [0.0], [0.0]])
            groups = tuple(group._replace(points=group.points - shift) for group in fibres.groups)
            fibres = dataclasses.replace(fibres, groups=groups, hull=fibres.hull - (x, y))
        self.layout = lay_out(fibres)
        self.site = tuple(self.layout)
        self.length = float(np.abs(fibres.hull).max()) + fibres.radius

    def ends(self) -> Array:
        """The rows of the greatest tension and the greatest compression under uniform strain."""
        rows = np.empty((2, COLUMNS))
        if self.ultimate is None:
            from .paths import axial_limit

            axial_limit(self.site, -self.limit, rows[0])
            axial_limit(self.site, self.limit, rows[1])
        else:
            from .ultimate import strained

            strained(self.site, np.array([-self.limit, self.ultimate]), rows)
        return rows

    def uniform(self, loads: Array, ends: Array) -> Array:
        """The rows in which each of ``loads`` causes no curvature."""
        from .ultimate import uniform_states

        rows = np.empty((len(loads), COLUMNS))
        uniform_states(self.site, loads, ends[0, STRAIN], ends[1, STRAIN], rows)
        return rows

    def cases(self, loads: Array, angle: float) -> Array:
        """Cases in which the moment about ``about`` has the direction ``angle``."""
        turn = np.full(len(loads), angle)
        return np.column_stack([loads, loads * self.offset[1], loads * self.offset[0], turn])[None]

    def capacities(
        self, cases: Array, turning: bool, drop: float, ends: Array
    ) -> tuple[Array, Any]:
        """The rows and the endings of ``cases`` (directions, loads, 4), whose loads rise."""
        rows = np.empty((*cases.shape[:2], COLUMNS))
        endings = np.empty(cases.shape[:2], dtype=np.int64)
        low, high = ends[:, AXIAL].tolist()
        slack = codes.AT_END * (high - low)
        at_low, at_high = cases[0, 0, 0] <= low + slack, cases[0, -1, 0] >= high - slack
        between = slice(int(at_low), cases.shape[1] - int(at_high))
        if between.start < between.stop:
            rows[:, between], endings[:, between] = self._bend(
                cases[:, between].copy(), turning, drop
            )
        # At an axial limit there is one state, which either lies in the plane of bending or not.
        # Only a single direction has such a plane: a contour radiates from that very state.
        for there, index in (at_low, 0), (at_high, -1):
            if there:
                rows[:, index], endings[:, index] = ends[index], codes.AT_LIMIT
                if turning and len(cases) == 1:
                    end, (_, mx, my, angle) = ends[index], cases[0, index]
                    across = (end[MX] - mx) * math.cos(angle) - (end[MY] - my) * math.sin(angle)
                    if abs(across) > 1e3 * slack * self.length:
                        endings[0, index] = codes.NO_START
        return rows, endings

    def _bend(self, cases: Array, turning: bool, drop: float) -> tuple[Array, Any]:
        grid = cases.shape[:2]
        rows, endings = np.zeros((*grid, COLUMNS)), np.empty(grid, dtype=np.int64)
        if self.ultimate is None:
            from .paths import bend

            settings, no_rows = (self.limit, drop, _COARSE), np.empty((0, COLUMNS))
            results = rows.reshape(-1, COLUMNS), endings.ravel(), no_rows
            bend(self.site, cases.reshape(-1, 4), self.length, turning, settings, *results)
        else:
            from .ultimate import limit_states

            limits, states = (self.ultimate, self.limit), np.zeros((*grid, 3))
            limit_states(self.site, cases, self.length, turning, limits, states, rows, endings)
        return rows, endings

    def path(self, case: Array, turning: bool, drop: float) -> tuple[Array, Array, int]:
        """The rows of one moment-curvature path, the row of its peak, and how it ended."""
        from .paths import bend

        rows, peak = np.empty((MOST_STEPS, COLUMNS)), np.zeros((1, COLUMNS))
        ending, settings = np.array([codes.STUCK]), (self.limit, drop, _FINE)
        count = bend(self.site, case[0], self.length, turning, settings, peak, ending, rows)
        return rows[:count].copy(), peak[0], int(ending[0])

    def load(self, axial: float, mx: float, my: float) -> tuple[float, Array]:
        """The share of these forces that the section carries, and its row under all of them."""
        from .paths import load

        row = np.empty(COLUMNS)
        forces = axial, mx + axial * self.offset[1], my + axial * self.offset[0]
        return load(self.site, forces, self.length, self.limit, row), row

    def stresses(self) -> tuple[FibreStresses, ...]:
        """The fibres as they were last evaluated."""
        section, pool = self.layout.sections[0], self.layout.pool
        strains = pool[section["points"] + FIBRE_STRAIN * section["width"] :]
        stresses = pool[self.layout.stations[0]["stress"] :]
        found = []
        for group, placed in zip(self.fibres.groups, self.layout.groups, strict=True):
            x, y, area, _ = group.points
            own = slice(placed["start"], placed["start"] + len(x))
            found.append(FibreStresses(group.name, x, y, area, strains[own], stresses[own]))
        return tuple(found)

    def fields(self, rows: Array, angle: Array | None) -> list[Any]:
        """The fields of ``States`` for ``rows``."""
        columns = rows.transpose(-1, *range(rows.ndim - 1))
        x, y = self.offset
        if x or y:
            columns = columns.copy()
            columns[STRAIN] += columns[KX] * y + columns[KY] * x
            columns[MX] -= columns[AXIAL] * y
            columns[MY] -= columns[AXIAL] * x
        near = 1 - 1e-5
        crushed = columns[COMPRESSIVE] >= near * (self.ultimate or self.limit)
        return [self.about, *columns, crushed | (columns[TENSILE] >= near * self.limit), angle]

    def state(self, row: Array) -> State:
        """One row as a result."""
        about, *numbers, _ = self.fields(row, None)
        return State(about, *(number.item() for number in numbers))

"""A structure in the course of an analysis: stages go in, and a history comes out."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from . import outcomes
from .arrays import HELD, REFERENCE, START
from .history import Array, History, row_size
from .mesh import Mesh
from .path import controls, start_stage, trace
from .settings import Hold, Solver
from .setup import build
from .verdict import MOST_STORED_BYTES, STORE_FULL

if TYPE_CHECKING:
    from .lapse import Lapse

# The kernel returns after about this many station steps, so that Ctrl-C is heard.
_BATCH = 20_000


class Structure:
    """Owns the state of one analysis. The deflection limit refers to the length ``size``."""

    failure_time: float | None = None
    """Days from the first stage to a failure under constant load."""

    def __init__(
        self, mesh: Mesh, solver: Solver, size: float, keep_fibres: bool = False, reduced: int = 0
    ) -> None:
        self.mesh, self.solver = mesh, solver
        self.deflection_limit = solver.deflection or size / 20
        self.arrays = build(mesh, keep_fibres, reduced)
        self.batches: list[Array] = []
        self.steps = self.stored_bytes = 0
        self.stage_ends: list[int] = []
        self.stresses: list[list[Array]] | None = [] if keep_fibres else None

    @property
    def factor(self) -> float:
        """The load factor of the last converged step."""
        return float(self.arrays.vectors[START, 0])

    @property
    def load(self) -> Array:
        """The load that the structure carries now."""
        loads = self.arrays.loads
        return loads[HELD] + self.factor * loads[REFERENCE]

    @property
    def is_full(self) -> bool:
        """Whether the steps so far take all the memory that they may."""
        return self.stored_bytes > MOST_STORED_BYTES

    def follow(
        self, reference: Array, target: float = math.inf, base: float = 0.0, peak_only: bool = False
    ) -> int:
        """Add a growing multiple of ``reference`` to the load, up to ``target`` or a limit.

        ``base`` is the multiple of it that the present load already holds. Returns the outcome.
        """
        arrays = self.arrays
        if self.steps:
            arrays.loads[HELD] = self.load
        arrays.loads[REFERENCE] = reference
        numbers = np.array(controls(self.solver, self.deflection_limit, peak_only))
        start_stage(arrays.tracer, numbers, float(target), float(base))
        outcome = arrays.tracer["outcome"]
        try:
            while outcome[0] == outcomes.RUNNING:
                if self.is_full:
                    return STORE_FULL
                rows = self.blank_rows()
                self.keep(rows[: trace(arrays, rows)])
        except KeyboardInterrupt:
            return outcomes.INTERRUPTED
        finally:
            self.stage_ends.append(self.steps)
        return int(outcome[0])

    def hold(self, stage: Hold) -> int:
        """Keep the load for a time. ``structure_for`` gives a structure that can."""
        raise NotImplementedError

    def lapse(self) -> "Lapse | None":
        """What time has done so far, if it plays any part."""
        return None

    def blank_rows(self) -> Array:
        """Room for the steps of one call of a kernel, which leaves the last row unused."""
        count = 1 if self.stresses is not None else min(_BATCH // len(self.arrays.stations), 96)
        return np.empty((max(count, 1) + 1, row_size(self.mesh)))

    def keep(self, rows: Array) -> None:
        """Add recorded steps to the history."""
        if self.stresses is not None and len(rows):
            arrays = self.arrays
            counts = [sum(g.points.shape[1] for g in s.groups) for s in self.mesh.sections]
            places = arrays.stations[["stress", "section"]].tolist()
            stresses = [arrays.pool[at : at + counts[section]].copy() for at, section in places]
            self.stresses += [stresses] * len(rows)
            self.stored_bytes += sum(station.nbytes for station in stresses)
        self.batches.append(rows)
        self.steps += len(rows)
        self.stored_bytes += rows.nbytes

    def history(self) -> History:
        """Every converged step so far."""
        rows = np.concatenate(self.batches) if self.steps else np.zeros((1, row_size(self.mesh)))
        return History(self.mesh, self.arrays.beams, rows, self.stage_ends, self.stresses or None)


def depends_on_age(mesh: Mesh, age: float) -> bool:
    """Whether the concrete has shrunk by ``age``, or its stiffness depends on it."""
    for fibres in mesh.sections:
        for group in fibres.groups:
            if (group.shrinkage and group.shrinkage.start < age) or (
                group.creep and group.creep.ageing
            ):
                return True
    return False


def structure_for(
    mesh: Mesh, solver: Solver, size: float, keep_fibres: bool, age: float, stages: Sequence[object]
) -> Structure:
    """A structure that can go through ``stages``, with concrete of ``age`` days at the first."""
    if not (Hold in map(type, stages) or depends_on_age(mesh, age)):
        return Structure(mesh, solver, size, keep_fibres)
    from .hold import TimedStructure

    return TimedStructure(mesh, solver, size, keep_fibres, age)

"""The converged steps of an analysis, as arrays whose first axis is the step."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..elements.interpolation import POINTS
from .mesh import Mesh

Array = NDArray[np.float64]

# A row of `rows` holds these, then the unknowns, STATION_VALUES for each station (forces,
# deformations, the extreme strain, 1 at a hinge), each node's reactions, and each spring's
# movement and force.
TIME, NEGATIVE, EVENT, ITERATIONS, STRAIN, RESERVE, ERROR, FACTOR = range(8)
STATION_VALUES = 8
_BEAM_UNKNOWNS = 6 + 3 * POINTS


def row_size(mesh: Mesh) -> int:
    """How many numbers a step takes."""
    per_beam = _BEAM_UNKNOWNS + STATION_VALUES * POINTS
    return FACTOR + 1 + 12 * len(mesh.nodes) + per_beam * len(mesh.beams) + 2 * len(mesh.springs)


def freedom_column(node: int) -> int:
    """Where a row holds a node's first freedom."""
    return FACTOR + 1 + 6 * node


def station_column(mesh: Mesh, station: int) -> int:
    """Where a row holds a station's first value. The reactions follow the last station."""
    unknowns = 6 * len(mesh.nodes) + _BEAM_UNKNOWNS * len(mesh.beams)
    return FACTOR + 1 + unknowns + STATION_VALUES * station


@dataclass(frozen=True)
class History:
    """Views of the recorded ``rows``."""

    mesh: Mesh
    beams: np.ndarray
    """The elements' records, for their geometry."""
    rows: Array
    stage_ends: list[int]
    """The count of steps at the end of each stage."""
    stresses: list[list[Array]] | None
    """For each step and station, the fibres' stresses, if they were kept."""
    law_strains: list[list[Array]] | None = None
    """Likewise their strains less creep and shrinkage, if time plays a part."""

    def _part(self, index: int, *shape: int) -> Array:
        nodes, beams = len(self.mesh.nodes), len(self.mesh.beams)
        sizes = [6 * nodes, _BEAM_UNKNOWNS * beams, STATION_VALUES * POINTS * beams, 6 * nodes]
        sizes.append(2 * len(self.mesh.springs))
        start = FACTOR + 1 + sum(sizes[:index])
        return self.rows[:, start : start + sizes[index]].reshape(len(self.rows), *shape)

    @property
    def stage(self) -> NDArray[np.intp]:
        """The stage of each step, from 0."""
        return np.searchsorted(self.stage_ends, np.arange(len(self.rows)), side="right")

    @property
    def freedoms(self) -> Array:
        """(steps, nodes, 6)."""
        return self._part(0, len(self.mesh.nodes), 6)

    @property
    def basic_forces(self) -> Array:
        """(steps, elements, 6)."""
        return self._part(1, len(self.mesh.beams), _BEAM_UNKNOWNS)[..., :6]

    @property
    def strains(self) -> Array:
        """(steps, elements, stations, 3): ε, κx and κy as the fibres see them."""
        unknowns = self._part(1, len(self.mesh.beams), _BEAM_UNKNOWNS)
        return unknowns[..., 6:].reshape(*unknowns.shape[:2], POINTS, 3)

    @property
    def stations(self) -> Array:
        """(steps, elements, stations, STATION_VALUES)."""
        return self._part(2, len(self.mesh.beams), POINTS, STATION_VALUES)

    @property
    def reactions(self) -> Array:
        """(steps, nodes, 6): what the supports, and the springs to the ground, exert."""
        reactions = self._part(3, len(self.mesh.nodes), 6).copy()
        for index, spring in enumerate(self.mesh.springs):
            if spring.other < 0:
                reactions[:, spring.node, spring.freedom] -= self.springs[:, index, 1]
        return reactions

    @property
    def springs(self) -> Array:
        """(steps, springs, 2): movement and force."""
        return self._part(4, len(self.mesh.springs), 2)

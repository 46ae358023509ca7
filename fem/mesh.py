"""A structure divided into elements: what columns and frames both reduce to."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from ..elements.fibres import Fibres
from .restraints import FREEDOMS, Spring

Point = tuple[float, float, float]
MOST_ELEMENTS = 100_000
_NONE = (0.0,) * 6


class Span(NamedTuple):
    """Consecutive elements of one section, which results report as one member."""

    name: str
    section: object
    fibres: int
    first: int
    end: int


class SpringRow(NamedTuple):
    """A spring on one freedom of ``node``, to the same freedom of ``other`` (-1: the ground)."""

    node: int
    other: int
    freedom: int
    behaviour: Spring


@dataclass(slots=True)
class Mesh:
    """Plain rows of numbers, which ``fem.setup`` turns into the kernels' records."""

    sections: list[Fibres] = field(default_factory=list)
    nodes: list[list[float]] = field(default_factory=list)
    """x, y, z; the turn of the rotation axes about z; 1 for each fixed freedom; 1 for each
    displacement that counts toward the deflection limit."""
    beams: list[tuple[Any, ...]] = field(default_factory=list)
    springs: list[SpringRow] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)

    def add_node(self, point: Point, watched: Point = (1.0, 1.0, 1.0), turn: float = 0.0) -> int:
        self.nodes.append([*point, turn, *_NONE, *watched])
        return len(self.nodes) - 1

    def restrain(self, node: int, freedom: str, restraint: str | Spring, other: int = -1) -> None:
        """Fix one freedom, leave it free, or put a spring on it."""
        index = FREEDOMS.index(freedom)
        if restraint == "fixed":
            self.nodes[node][4 + index] = 1.0
        elif not isinstance(restraint, str) and restraint:
            self.springs.append(SpringRow(node, other, index, restraint))

    def add_beam(
        self,
        nodes: tuple[int, int],
        section: int,
        member: int,
        along: tuple[float, float],
        *,
        torsion: float | None = None,
        hinge_length: float | None = None,
        locked: int = 0,
        x_axis: Point = (1.0, 0.0, 0.0),
        bow: tuple[float, float] = (0.0, 0.0),
        offsets: tuple[float, ...] = _NONE,
        released: tuple[float, ...] = _NONE,
    ) -> None:
        """Add an element. ``along`` is its distance along its member and the member's length.

        The elements of a member must be added in order. ``bow`` is the amplitude of the member's
        half sine along the section's axes; the nodes must already lie on it.
        """
        if len(self.beams) >= MOST_ELEMENTS:
            raise InputError(f"the model has over {MOST_ELEMENTS:,} elements")
        fibres = self.sections[section]
        numbers = torsion or fibres.torsion, hinge_length or fibres.depth
        row = *nodes, section, member, locked, *numbers, *along, *x_axis, *bow, *offsets, *released
        self.beams.append(row)

    def sections_in_strips(self) -> list[Fibres]:
        """The sections, with fewer fibres in those that only ever bend in one plane."""
        from ..elements.strips import in_strips

        locks: list[set[int]] = [set() for _ in self.sections]
        for beam in self.beams:
            locks[int(beam[2])].add(int(beam[4]))
        return [
            in_strips(fibres, *lock) if lock in ({1}, {2}) else fibres
            for fibres, lock in zip(self.sections, locks, strict=True)
        ]

    @property
    def load_size(self) -> int:
        """How many numbers a load pattern has."""
        return 15 * len(self.nodes) + 3 * len(self.beams)

    def no_loads(self) -> "Loads":
        return Loads(np.zeros(self.load_size), self)


class Loads(NamedTuple):
    """A load pattern, in the order of ``Arrays.loads``."""

    values: NDArray[np.float64]
    mesh: Mesh

    def add_force(self, node: int, force: Point, arm: Point = (0.0, 0.0, 0.0)) -> None:
        """A force of fixed direction, on a rigid ``arm`` that turns with the node."""
        at = 15 * node
        for i, component in enumerate(force):
            if component:
                self.values[at + i] += component
                for j, distance in enumerate(arm):
                    if distance:
                        self.values[at + 6 + 3 * i + j] += component * distance

    def add_moment(self, node: int, moment: Point) -> None:
        """A moment about the global axes."""
        turn = self.mesh.nodes[node][3]
        cosine, sine, (x, y, z) = math.cos(turn), math.sin(turn), moment
        turned = cosine * x + sine * y, cosine * y - sine * x, z
        self.values[15 * node + 3 : 15 * node + 6] += turned

    def add_line_load(self, beam: int, load: Point) -> None:
        """A uniform load per length, along the global axes."""
        row = self.mesh.beams[beam]
        start, end, offsets = int(row[0]), int(row[1]), np.reshape(row[14:20], (2, 3))
        points = np.array([self.mesh.nodes[start][:3], self.mesh.nodes[end][:3]]) + offsets
        length = float(np.linalg.norm(points[1] - points[0]))
        along = (points[1] - points[0]) / length
        across = np.cross(along, row[9:12])
        across /= np.linalg.norm(across)
        at = 15 * len(self.mesh.nodes) + 3 * beam
        self.values[at : at + 3] += np.array([np.cross(across, along), across, along]) @ load
        half = load[0] * length / 2, load[1] * length / 2, load[2] * length / 2
        self.add_force(start, half, tuple(offsets[0]))
        self.add_force(end, half, tuple(offsets[1]))

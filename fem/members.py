"""Results along a member."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import InputError
from ..elements.fibres import Fibres
from ..elements.interpolation import LAGRANGE, POINTS, POSITIONS, SAG, SLOPES
from .history import Array, History
from .mesh import Span


@dataclass(frozen=True, eq=False, repr=False)
class MemberResult:
    """A length of one section, at its stations: five per element, ends included.

    Arrays run over (steps, stations, ...), in N and mm. Forces include second-order moments.
    """

    name: str
    section: Any
    fibres: Fibres
    distance: Array
    """(stations,): from the start of the member."""
    origin: Array
    """(stations, 3): the position before loading."""
    displacement: Array
    """(steps, stations, 3)."""
    axes: Array
    """(steps, stations, 3, 3): the section's x, y and normal in space, as rows."""
    strains: Array
    """(steps, stations, 3): ε, κx, κy. A fibre's strain is ε + κx·y + κy·x."""
    forces: Array
    """(steps, stations, 3): N, mx, my."""
    torque: Array
    extreme_strain: Array
    hinge: Array
    """(steps, stations) each. ``hinge`` is 1 where softening has localised."""
    stress: Array | None
    """(steps, stations, fibres), groups in order, if the run kept its fibres."""
    law_strain: Array | None = None
    """Like ``stress``, if time plays a part: the strain less creep and shrinkage."""

    def forces_at(self, distance: ArrayLike, step: int = -1) -> Array:
        """N, mx and my at any ``distance`` along the member, in the last axis."""
        at, starts = np.asarray(distance, dtype=float), self.distance[::POINTS]
        low, high, slack = self.distance[0], self.distance[-1], 1e-9 * self.distance[-1]
        if not np.all((at >= low - slack) & (at <= high + slack)):
            raise InputError(f"must be from {low:g} to {high:g} mm; got {at}", "distance")
        element = np.maximum(np.searchsorted(starts, at, side="right") - 1, 0)
        share = (at - starts[element]) / (self.distance[POINTS - 1 :: POINTS] - starts)[element]
        weights = share[..., None] ** np.arange(POINTS) @ LAGRANGE
        return np.einsum(
            "...p,...pc->...c", weights, self.forces[step].reshape(-1, POINTS, 3)[element]
        )

    def __repr__(self) -> str:
        return (
            f"<MemberResult {self.name!r}: {len(self.forces)} steps, {len(self.distance)} stations>"
        )


def rotation_matrices(vectors: Array) -> Array:
    """Rodrigues' formula for rotation vectors (..., 3)."""
    angle = np.linalg.norm(vectors, axis=-1)[..., None, None]
    skew = np.cross(np.eye(3), vectors[..., None, :])
    halves = np.sinc(angle / (2 * np.pi)) ** 2 / 2
    return np.eye(3) + np.sinc(angle / np.pi) * skew + halves * skew @ skew


def about_global_axes(vectors: Array, turn: Array | float) -> Array:
    """Rotations or moments (..., 3) about axes turned about z, in global components."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    cosine, sine = np.cos(turn), np.sin(turn)
    return np.stack([cosine * x - sine * y, sine * x + cosine * y, z], axis=-1)


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _centre_line(
    beams: np.ndarray, nodes: Array, freedoms: Array, curvatures: Array
) -> tuple[Array, Array]:
    """Positions and axes at the stations, from the nodes and the curvatures (steps, beams, ...)."""
    ends, x_axes = [], []
    for side, name in enumerate(("start", "end")):
        at = beams[name]
        turned = rotation_matrices(about_global_axes(freedoms[:, at, 3:], nodes[at, 3]))
        arm = np.einsum("sbij,bj->sbi", turned, beams["offsets"][:, side])
        ends.append((nodes[at, :3] + freedoms[:, at, :3] + arm)[:, :, None])
        x_axes.append(np.einsum("sbij,bj->sbi", turned, beams["axes"][:, 0])[:, :, None])
    share, length = POSITIONS[:, None], beams["length"][:, None, None]
    along = _unit(ends[1] - ends[0])
    y = _unit(np.cross(along, x_axes[0] + x_axes[1]))
    x = np.cross(y, along)
    sag = length**2 * (SAG @ (curvatures + beams["bow"]))
    offset = -sag[..., 2:] * x - sag[..., 1:2] * y
    normal = _unit(along + SLOPES @ offset / length)
    y = _unit(np.cross(normal, (1 - share) * x_axes[0] + share * x_axes[1]))
    positions = (1 - share) * ends[0] + share * ends[1] + offset
    return positions, np.stack([np.cross(y, normal), y, normal], axis=-2)


def member_results(history: History) -> tuple[MemberResult, ...]:
    """The results of each span of the mesh."""
    beams, nodes, stations = history.beams, np.array(history.mesh.nodes), history.stations
    freedoms, strains, basic = history.freedoms, history.strains, history.basic_forces
    positions, axes = _centre_line(beams, nodes, freedoms, stations[..., 3:6])
    origin = _centre_line(beams, nodes, 0 * freedoms[:1], 0 * stations[:1, ..., 3:6])[0]
    displacement = positions - origin
    # Bowed elements are a little longer than the distance that they cover.
    last = np.append(beams["member"][1:] != beams["member"][:-1], True)
    reach = np.minimum(beams["distance"] + beams["length"], beams["member_length"])
    covered = np.where(last, reach, np.roll(beams["distance"], -1)) - beams["distance"]
    distance = beams["distance"][:, None] + POSITIONS * covered[:, None]

    def result(span: Span) -> MemberResult:
        def part(values: Array) -> Array:
            own = values[:, span.first : span.end]
            return own.reshape(len(own), -1, *own.shape[3:])

        def of_fibres(kept: list[list[Array]] | None) -> Array | None:
            own = slice(POINTS * span.first, POINTS * span.end)
            return None if kept is None else np.array([step[own] for step in kept])

        return MemberResult(
            span.name,
            span.section,
            history.mesh.sections[span.fibres],
            distance[span.first : span.end].ravel(),
            part(origin)[0],
            part(displacement),
            part(axes),
            part(strains),
            part(stations[..., :3]),
            basic[:, span.first : span.end, 5].repeat(POINTS, axis=1),
            part(stations[..., 6]),
            part(stations[..., 7]),
            of_fibres(history.stresses),
            of_fibres(history.law_strains),
        )

    return tuple(map(result, history.mesh.spans))


def with_mirror_image(half: MemberResult, length: float) -> MemberResult:
    """A member along z from the lower half, which stands for the upper half too."""

    def whole(values: Any, signs: Any = 1.0, shift: Any = 0.0) -> Array:
        return np.concatenate([values, values[:, ::-1] * signs + shift], axis=1)

    flip, up = np.array([1.0, 1.0, -1.0]), np.array([0.0, 0.0, 1.0])
    same: dict[str, Any] = {
        name: whole(getattr(half, name))
        for name in ("strains", "forces", "extreme_strain", "hinge", "stress", "law_strain")
        if getattr(half, name) is not None
    }
    return replace(
        half,
        distance=whole(half.distance[None], -1.0, length)[0],
        origin=whole(half.origin[None], flip, length * up)[0],
        displacement=whole(half.displacement, flip, 2 * half.displacement[:, -1:] * up),
        axes=whole(half.axes, np.outer(flip, flip)),
        torque=whole(half.torque, -1.0),
        **same,
    )

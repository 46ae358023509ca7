"""A column as a finite-element mesh, and its loads."""

import math
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.tracing import hypot, sin
from ..core.units import DISPLAY
from ..elements.fibres import Fibres, Service
from ..elements.sections.base import Section
from ..fem.history import Array
from ..fem.mesh import Mesh, Span
from ..fem.settings import Hold
from .column import SAME_HEIGHT, ColumnTable
from .model import USUAL_STAGES, Model
from .section.properties import elastic_centroid
from .stages import Fail, Lateral, Load

_SHORTEST = 0.1
_LATERAL = (1.0, 1.0, 0.0)
_ACROSS = {"x": ("uy", "rx", "rz"), "y": ("ux", "ry", "rz")}
_LOCKED = {None: 0, "x": 1, "y": 2}


class ColumnMesh(NamedTuple):
    """A node lies at each of ``heights``. If ``half``, the mesh ends at mid-height."""

    mesh: Mesh
    column: ColumnTable
    heights: list[float]
    middle: int
    """The node at mid-height."""
    half: bool
    bow: tuple[float, float]

    def node_at(self, height: float) -> int:
        return bisect_left(self.heights, height - SAME_HEIGHT * self.column.length * 1.001)

    def axial(self) -> Array:
        """The pattern of a unit axial load."""
        return np.array(self.axial_loads())

    def axial_loads(self) -> list[float]:
        """The same as a list: along z at each end, a force and its products with its arm."""
        loads, bottom, top = [0.0] * self.mesh.load_size, self.column.bottom, self.column.top
        loads[2], loads[12], loads[13] = 1.0, bottom.ex, bottom.ey
        at = 15 * (len(self.heights) - 1)
        loads[at + 2] = -1.0
        if not self.half:
            loads[at + 12], loads[at + 13] = -top.ex, -top.ey
        return loads

    def bending(self, moments: list[float], lateral: tuple[Lateral, ...]) -> Array:
        """The pattern of end moments, in the order of ``stages.MOMENTS``, and of lateral loads."""
        loads = self.mesh.no_loads()
        loads.add_moment(0, (moments[0], -moments[1], 0.0))
        if not self.half:
            loads.add_moment(len(self.heights) - 1, (-moments[2], moments[3], 0.0))
        for load in lateral:
            if load.at is not None:
                loads.add_force(self.node_at(load.at), (load.fx, load.fy, 0.0))
            elif load.wx or load.wy:
                for beam in range(len(self.mesh.beams)):
                    loads.add_line_load(beam, (load.wx, load.wy, 0.0))
        return loads.values


def _is_symmetric(model: Model) -> bool:
    """Whether the lower half can stand for the whole without hiding a bifurcation.

    A pinned column buckles in a symmetric mode before any other, and softens at mid-height.
    """
    column, bottom = model.column, model.column.bottom
    if column.braces or column.segments or bottom.__dict__ != column.top.__dict__:
        return False
    if not (bottom.ux == bottom.uy == "fixed" and bottom.rx == bottom.ry == "free"):
        return False
    for stage in model.stages:
        if isinstance(stage, Hold):
            continue
        if stage.lateral or (stage.bottom_mx, stage.bottom_my) != (stage.top_mx, stage.top_my):
            return False
    return True


def _usual_elements(column: ColumnTable, half: bool, fibres: Fibres) -> int:
    if not column.plane and all(group.role != "concrete" for group in fibres.groups):
        # Bare steel may twist as it buckles, and twist is only linear within an element.
        count = 16
    elif any(end.rx != "free" or end.ry != "free" for end in (column.bottom, column.top)):
        # A restrained column may form a hinge before its peak.
        count = 8
    else:
        count = 2 if half else 4
    return count + 2 * len(column.braces)


def _heights(model: Model, count: int) -> tuple[list[float], int]:
    """Nodes at the ends, at mid-height and wherever something changes, and enough between.

    With them comes the index of the one at mid-height.
    """
    column, length = model.column, model.column.length
    if not (column.braces or column.segments or _bends(model)):
        parts = (count + 1) // 2
        return [length * (i / (2 * parts)) for i in range(2 * parts + 1)], parts
    wanted = [brace.at for brace in column.braces]
    wanted += [height for segment in column.segments for height in (segment.start, segment.end)]
    for stage in model.stages:
        wanted += [load.at for load in getattr(stage, "lateral", None) or () if load.at is not None]
    marks = [0.0, length / 2, length]
    for height in wanted:
        if all(abs(height - mark) > SAME_HEIGHT * length for mark in marks):
            marks.append(height)
    heights, middle = [0.0], 0
    for low, high in pairwise(sorted(marks)):
        parts = math.ceil(count * (high - low) / length - 1e-9)
        heights += [low + (high - low) * (i + 1) / parts for i in range(parts)]
        middle += parts * (high <= length / 2)
    return heights, middle


def elastic_stiffness(fibres: Fibres) -> Array:
    """Σ E·A·v⊗v with v = (1, x, y)."""
    stiffness = np.zeros((3, 3))
    for group in fibres.groups:
        levers = np.vstack([np.ones(group.points.shape[1]), group.points[:2]])
        stiffness += group.law._compiled().modulus * (levers * group.points[2]) @ levers.T
    return stiffness


def _weakening_direction(model: Model, fibres: Fibres) -> tuple[float, float]:
    """The way that the loads bend the column, or else the way that it buckles."""
    column, ends = model.column, (model.column.bottom, model.column.top)
    centre = (0.0, 0.0) if model.section._is_symmetric() else elastic_centroid(fibres)
    # A column bulges away from its load. The load at a fixed end bends nothing.
    pushes = [
        (
            (centre[0] - end.ex) * (end.ry != "fixed" or end.rocker != 0),
            (centre[1] - end.ey) * (end.rx != "fixed" or end.rocker != 0),
        )
        for end in ends
    ]
    least = 1e-9 * fibres.depth
    candidates = [(pushes[0][0] + pushes[1][0], pushes[0][1] + pushes[1][1]), *pushes]
    for stage in reversed(model.stages):
        if isinstance(stage, Load | Fail) and stage.bends:
            mx, my = (
                (stage.bottom_mx or 0) + (stage.top_mx or 0),
                (stage.bottom_my or 0) + (stage.top_my or 0),
            )
            candidates.append((-my, -mx))
            candidates += [(w.fx + w.wx, w.fy + w.wy) for w in stage.lateral or ()]
    for x, y in candidates:
        x, y = x * (column.plane != "y"), y * (column.plane != "x")
        if (size := hypot(x, y)) > least:
            return x / size, y / size
    if column.plane:
        return float(column.plane == "x"), float(column.plane == "y")
    from .column_buckling import weakest_direction

    return weakest_direction(model, fibres)


def service_of(model: Model) -> Service:
    """Other bending counts as a large eccentricity, lest a default law assume there is none."""
    column = model.column
    if _bends(model):
        return Service(column.length, column.length)
    return Service(column.length, max(hypot(e.ex, e.ey) for e in (column.bottom, column.top)))


def _bends(model: Model) -> bool:
    stages = model.stages
    return stages is not USUAL_STAGES and any(not isinstance(s, Hold) and s.bends for s in stages)


def column_mesh(model: Model, perfect: bool = False, least: int = 0) -> ColumnMesh:
    """The mesh of a model. A ``perfect`` one is whole and straight, with ``least`` elements."""
    column, service = model.column, service_of(model)
    length, fibres = column.length, model.section.fibres(service)
    if length < _SHORTEST * fibres.depth:
        shown = DISPLAY[model.units].length
        raise InputError(
            f"is {shown.text(length)}, under a tenth of the section's size. "
            f'Bare numbers are {shown.label}; or give a unit, as in "4.5 m" or "15 ft"',
            "column.length",
        )
    half = not perfect and _is_symmetric(model)
    count = column.elements or _usual_elements(column, half, fibres)
    heights, middle = _heights(model, max(count, least))
    if half:
        del heights[middle + 1 :]
    bow = (0.0, 0.0) if perfect or not column.bow else column.bow
    if not isinstance(bow, tuple):
        x, y = _weakening_direction(model, fibres)
        bow = bow * x, bow * y
    sections = [model.section, *[segment.section for segment in column.segments]]
    mesh = Mesh([fibres, *[section.fibres(service) for section in sections[1:]]])
    built = ColumnMesh(mesh, column, heights, middle, half, bow)
    _add_nodes(built)
    _add_beams(built, sections)
    return built


def _add_nodes(built: ColumnMesh) -> None:
    mesh, column, heights, middle, half, (x, y) = built
    length, last = column.length, len(heights) - 1
    turns = {0: column.bottom.rocker, last: 0.0 if half else column.top.rocker}
    for i, height in enumerate(heights):
        share = sin(math.pi * min(height, length - height) / length) if x or y else 0.0
        mesh.add_node((x * share, y * share, height), _LATERAL, turns.get(i, 0.0))
        for freedom in _ACROSS[column.plane] if column.plane else ():
            mesh.restrain(i, freedom, "fixed")
    mesh.restrain(0, "uz", "fixed")
    mesh.restrain(0, "rz", "fixed")
    places = [(0, column.bottom), *[(built.node_at(brace.at), brace) for brace in column.braces]]
    if half:
        mesh.restrain(middle, "rx", "fixed")
        mesh.restrain(middle, "ry", "fixed")
    else:
        places.append((last, column.top))
    for node, place in places:
        for freedom in ("ux", "uy", "rx", "ry"):
            mesh.restrain(node, freedom, getattr(place, freedom))


def _add_beams(built: ColumnMesh, sections: list[Section]) -> None:
    mesh, column, heights, _, _, bow = built
    for i, (low, high) in enumerate(pairwise(heights)):
        inside = [segment.start < (low + high) / 2 < segment.end for segment in column.segments]
        section = inside.index(True) + 1 if any(inside) else 0
        mesh.add_beam(
            (i, i + 1),
            section,
            0,
            (low, column.length),
            torsion=column.torsion,
            hinge_length=column.hinge_length,
            locked=_LOCKED[column.plane],
            bow=bow,
        )
        if mesh.spans and mesh.spans[-1].fibres == section:
            mesh.spans[-1] = mesh.spans[-1]._replace(end=i + 1)
        else:
            name = f"segment {section}" if section else "column"
            mesh.spans.append(Span(name, sections[section], section, i, i + 1))

"""Section forces and tangent from section strains.

Strains (ε, κx, κy) pair with forces (N, mx, my). A fibre at (x, y) has the strain
ε + κx·y + κy·x, and compression is positive.
"""

import math

import numpy as np

from ..core.jit import Pointer, Record, call_address, helper, inline, pointer
from ..core.lanes import WIDTH, load, spread, store, total
from ..core.vectors import Vector
from .layout import AREA, INITIAL, STRAIN, TANGENT, X, Y


@inline
def fibre_row(section: Record, pool: Pointer, which: int) -> Pointer:
    """One of a section's rows of fibre values, such as ``AREA``."""
    return pointer(pool, section.points + which * section.width)


@inline
def _fibre_strains(section: Record, pool: Pointer, strain: Vector) -> None:
    x, y = fibre_row(section, pool, X), fibre_row(section, pool, Y)
    initial, strains = fibre_row(section, pool, INITIAL), fibre_row(section, pool, STRAIN)
    axial, about_x, about_y = spread(strain[0]), spread(strain[1]), spread(strain[2])
    for i in range(0, section.width, WIDTH):
        store(strains, i, axial + load(initial, i) + about_x * load(y, i) + about_y * load(x, i))


@inline
def integrate(section: Record, pool: Pointer, station: Record) -> None:
    """Sum the fibres' stresses and tangents into the station's."""
    xs, ys = fibre_row(section, pool, X), fibre_row(section, pool, Y)
    areas, tangents = fibre_row(section, pool, AREA), fibre_row(section, pool, TANGENT)
    n = mx = my = ea = eay = eax = eayy = eaxy = eaxx = spread(0.0)
    for i in range(0, section.width, WIDTH):
        x, y, area = load(xs, i), load(ys, i), load(areas, i)
        force, stiffness = area * load(pool, station.stress + i), area * load(tangents, i)
        by_y, by_x = stiffness * y, stiffness * x
        n, mx, my = n + force, mx + force * y, my + force * x
        ea, eay, eax = ea + stiffness, eay + by_y, eax + by_x
        eayy, eaxy, eaxx = eayy + by_y * y, eaxy + by_y * x, eaxx + by_x * x
    forces, tangent = station.force, station.tangent
    forces[0], forces[1], forces[2] = total(n), total(mx), total(my)
    tangent[0, 0], tangent[1, 1], tangent[2, 2] = total(ea), total(eayy), total(eaxx)
    tangent[0, 1] = tangent[1, 0] = total(eay)
    tangent[0, 2] = tangent[2, 0] = total(eax)
    tangent[1, 2] = tangent[2, 1] = total(eaxy)


@helper
def respond(
    section: Record,
    groups: np.ndarray,
    pool: Pointer,
    station: Record,
    strain: Vector,
    committed: int,
    hopeful: bool,
) -> None:
    """Set a station's ``force`` and ``tangent`` at a trial ``strain``.

    History set ``committed`` (0 or 1) is read and the other written: to commit, swap them. A
    ``hopeful`` tangent leaves out softening, and is the stiffest that further loading may meet.
    """
    _fibre_strains(section, pool, strain)
    strains, tangents = fibre_row(section, pool, STRAIN), fibre_row(section, pool, TANGENT)
    old = station.history + committed * section.history_size
    new = station.history + (1 - committed) * section.history_size
    for index in range(section.first_group, section.end_group):
        group = groups[index]
        tangent = pointer(tangents, group.start)
        arguments = (
            pointer(pool, group.parameters),
            group.count,
            pointer(strains, group.start),
            pointer(pool, old + group.history),
            pointer(pool, new + group.history),
            pointer(pool, station.stress + group.start),
            tangent,
        )
        call_address(group.address, arguments)
        if hopeful:
            for i in range(group.count):
                tangent[i] = max(tangent[i], group.regained)
    integrate(section, pool, station)


@inline
def extreme_strain(section: Record, pool: Pointer, strain: Vector) -> float:
    """The largest compressive strain on the section's outline."""
    hull, bending = pointer(pool, section.hull), -math.inf
    for i in range(section.corners):
        bending = max(bending, strain[2] * hull[2 * i] + strain[1] * hull[2 * i + 1])
    if section.radius:
        bending += section.radius * math.sqrt(strain[1] ** 2 + strain[2] ** 2)
    return strain[0] + bending

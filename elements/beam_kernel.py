"""The mixed basic element, with its own P-δ.

Section strains and basic forces are both unknowns of the global Newton step, so nothing iterates
here. The equations are equilibrium at each station and compatibility with the basic deformations.
Written in the modes of ``interpolation``, they condense by plain elimination, with no need for a
section's tangent to be invertible, and the pivots' signs count the element's own unstable modes.
"""

import numpy as np

from ..core.jit import Pointer, Record, helper, inline
from ..core.lanes import add_product, add_row, add_transposed_product, clear
from ..core.vectors import Vector, dot, row, triple
from .interpolation import BOWING, MODE_STRAINS, MODES, POINTS, POSITIONS, SAG, STRAINS, WEIGHTS
from .records import BASIC

_LINKED = 5  # the modes that the nodes prescribe
_ROUNDING = 1e-14  # a misfit of this strain is rounding error, however stiff the member
_RIGID = 1e6  # how much stiffer than its section a locked curvature is


@inline
def _measure_gap(beam: Record, unknowns: Pointer, work: Record) -> None:
    """Take from ``beam.gap`` what the stations' deformations and the torque account for."""
    length, gap, deformation, sag = beam.length, beam.gap, work.deformation, work.sag
    for i in range(POINTS):
        for c in range(3):
            deformation[i, c] = beam.stretch[i] * unknowns[BASIC + 3 * i + c] + beam.slack[i, c]
    clear(beam.bowing)
    for i in range(POINTS):
        share = WEIGHTS[i] * length
        gap[0] -= share * deformation[i, 0]
        for c in range(1, 3):
            added = initial = 0.0
            for j in range(POINTS):
                added += length * length * SAG[i, j] * deformation[j, c]
                initial += length * length * SAG[i, j] * beam.bow[j, c]
            sag[i, c] = added + initial
            gap[0] -= share * deformation[i, c] * (0.5 * added + initial)
            gap[2 * c - 1] += share * (1.0 - POSITIONS[i]) * deformation[i, c]
            gap[2 * c] -= share * POSITIONS[i] * deformation[i, c]
            add_row(beam.bowing, 0, WEIGHTS[i] * sag[i, c], MODES, 3 * i + c)
    gap[5] -= unknowns[5] * length / beam.torsion
    for i in range(BASIC):
        gap[i] *= 1.0 - beam.released[i]


@inline
def span_forces(load: Vector, length: float, position: float) -> Vector:
    """N, mx and my in a simply supported span under a uniform load along its own axes."""
    bending = -0.5 * length * length * position * (1.0 - position)
    return load[2] * length * (position - 0.5), load[1] * bending, load[0] * bending


@inline
def lock(component: int, station: Record, section: Record) -> None:
    for c in range(3):
        station.tangent[component, c] = station.tangent[c, component] = 0.0
    station.tangent[component, component] = _RIGID * section.elastic[component, component]


@inline
def _balance_station(
    beam: Record,
    i: int,
    station: Record,
    section: Record,
    unknowns: Pointer,
    loads: tuple[Vector, Vector],
    probe: Pointer,
    work: Record,
) -> None:
    """One station's unbalance, reference load and weighted tangent."""
    position, weight, axial = POSITIONS[i], WEIGHTS[i], unknowns[0]
    carried = span_forces(loads[0], beam.length, position)
    reference = span_forces(loads[1], beam.length, position)
    if beam.locked:
        lock(beam.locked, station, section)
    flexural = weight / (beam.length * beam.stretch[i])
    for c in range(3):
        demand, force = axial, station.force[c]
        if c:
            linear = position * unknowns[2 * c] - (1.0 - position) * unknowns[2 * c - 1]
            demand = linear + axial * work.sag[i, c]
            if c == beam.locked:
                force = station.tangent[c, c] * unknowns[BASIC + 3 * i + c]
        unbalance = force - demand - carried[c]
        work.error = max(work.error, abs(unbalance) / section.gyration[c])
        work.level = max(work.level, abs(force) / section.gyration[c])
        load = reference[c]
        if work.probing:
            load = dot(row(section.elastic, c), triple(probe, BASIC + 3 * i))
        work.station_sides[0, 3 * i + c] = weight * unbalance
        work.station_sides[1, 3 * i + c] = -weight * load
        for d in range(3):
            elastic = section.elastic[c, d]
            tangent = station.tangent[c, d]
            if beam.held[i] and not (beam.locked and beam.locked in (c, d)):
                tangent = elastic
            stiffness = flexural * (tangent + work.floor * elastic)
            add_row(work.weighted, 3 * i + c, stiffness, work.modes, 3 * i + d)


@inline
def _eliminate(beam: Record, work: Record) -> None:
    """Condense the inner modes, and the slopes at released ends."""
    modal, sides = beam.modal, beam.modal_sides
    for pivot in range(STRAINS - 1, 0, -1):
        if pivot < _LINKED and not beam.released[pivot]:
            continue
        work.negative += modal[pivot, pivot] < 0.0
        flexibility = -1.0 / modal[pivot, pivot]
        for i in range(pivot):
            add_row(modal, i, modal[i, pivot] * flexibility, modal, pivot)
        for i in range(pivot + 1, _LINKED):
            if not beam.released[i]:
                add_row(modal, i, modal[i, pivot] * flexibility, modal, pivot)
        for side in range(2):
            kept = sides[side, pivot]
            add_row(sides, side, kept * flexibility, modal, pivot)
            sides[side, pivot] = kept


@helper
def condense(
    beam: Record,
    stations: np.ndarray,
    first: int,
    section: Record,
    unknowns: Pointer,
    loads: tuple[Vector, Vector],
    probe: Pointer,
    work: Record,
) -> None:
    """Linearise to: change of basic forces = stiffness × change of deformations + sides.

    ``beam.gap`` comes holding the basic deformations, and the stations from ``first`` on their
    response. ``loads`` are the present and the reference load per length. Row 0 of the sides
    restores equilibrium and compatibility; row 1 is per unit of the load factor.
    """
    length, gap = beam.length, beam.gap
    _measure_gap(beam, unknowns, work)
    misfit = abs(gap[0])
    for i in range(1, BASIC):
        misfit = max(misfit, abs(gap[i]) * section.gyration[1 + (i > 2)])
    work.error = max(work.error, (misfit / length - _ROUNDING) * section.elastic[0, 0])

    # With the bowing taken out of the axial strain, the first amplitude is the chord's shortening.
    clear(work.modes)
    clear(work.weighted)
    for i in range(STRAINS):
        add_row(work.modes, i, 1.0, MODES, i)
    for i in range(POINTS):
        add_row(work.modes, 3 * i, -1.0, beam.bowing, 0)
        _balance_station(beam, i, stations[first + i], section, unknowns, loads, probe, work)
    clear(beam.modal)
    clear(beam.modal_sides)
    for i in range(STRAINS):
        add_row(beam.modal, i, -unknowns[0] * length, BOWING, i)
    add_transposed_product(beam.modal, work.modes, work.weighted)
    add_product(beam.modal_sides, work.station_sides, work.modes)
    _eliminate(beam, work)

    stiffness, sides = beam.stiffness, beam.sides
    clear(stiffness)
    clear(sides)
    for i in range(_LINKED):
        if not beam.released[i]:
            sides[0, i], sides[1, i] = beam.modal_sides[0, i], beam.modal_sides[1, i]
            for j in range(_LINKED):
                stiffness[i, j] = beam.modal[i, j] * (1.0 - beam.released[j])
                sides[0, i] += stiffness[i, j] * gap[j]
    stiffness[5, 5] = (1.0 - beam.released[5]) * (1.0 + work.floor) * beam.torsion / length
    sides[0, 5] = stiffness[5, 5] * gap[5]


@helper
def recover(
    beam: Record, start: Record, end: Record, changes: tuple[Pointer, Pointer], work: Record
) -> None:
    """The changes of the element's unknowns, for both sides, from the nodes' solved ``sides``."""
    amplitudes, modal, deformation = work.amplitudes, beam.modal, work.raw
    for side in range(2):
        for i in range(BASIC):
            moved = 0.0
            for j in range(6):
                moved += beam.compatibility[i, j] * start.sides[side, j]
                moved += beam.compatibility[i, 6 + j] * end.sides[side, j]
            deformation[i] = moved * (1.0 - beam.released[i])
            amplitudes[side, i] = deformation[i] + (beam.gap[i] if side == 0 else 0.0)
        for i in range(BASIC):
            force = beam.sides[side, i]
            for j in range(BASIC):
                force += beam.stiffness[i, j] * deformation[j]
            changes[side][i] = force
    for pivot in range(1, STRAINS):
        if pivot < _LINKED and not beam.released[pivot]:
            continue
        first, second = beam.modal_sides[0, pivot], beam.modal_sides[1, pivot]
        for j in range(max(pivot, _LINKED)):
            first += modal[pivot, j] * amplitudes[0, j]
            second += modal[pivot, j] * amplitudes[1, j]
        flexibility = -1.0 / modal[pivot, pivot]
        amplitudes[0, pivot], amplitudes[1, pivot] = first * flexibility, second * flexibility
    for side in range(2):
        bowing = 0.0
        for j in range(1, STRAINS):
            bowing += beam.bowing[0, j] * amplitudes[side, j]
        amplitudes[side, 0] -= bowing
    clear(work.strains)
    add_product(work.strains, amplitudes, MODE_STRAINS)
    for i in range(POINTS):
        per_length = 1.0 / (beam.length * beam.stretch[i])
        for c in range(3 * i, 3 * i + 3):
            changes[0][BASIC + c] = work.strains[0, c] * per_length
            changes[1][BASIC + c] = work.strains[1, c] * per_length

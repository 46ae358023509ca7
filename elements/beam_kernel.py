"""The mixed basic element, with its own P-δ.

Section strains and basic forces are both unknowns of the global Newton step, so nothing iterates
here. The equations are equilibrium at each station and compatibility with the basic deformations.
Written in the modes of ``interpolation``, they condense by plain elimination, with no need for a
section's tangent to be invertible, and the pivots' signs count the element's own unstable modes.
"""

import numpy as np

from ..core.jit import Pointer, Record, helper, inline, pointer
from ..core.lanes import WIDTH, add_row, clear, load, set_product, spread, store
from ..core.vectors import Vector, dot, row, triple
from .interpolation import (
    BOWING,
    COMPONENTS,
    MODE_STRAINS,
    MODES,
    PADDED,
    POINTS,
    POSITIONS,
    SAG,
    SHAPES,
    STRAINS,
    WEIGHTS,
)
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
def span_forces(line: Vector, length: float, position: float) -> Vector:
    """N, mx and my in a simply supported span under a uniform load along its own axes."""
    bending = -0.5 * length * length * position * (1.0 - position)
    return line[2] * length * (position - 0.5), line[1] * bending, line[0] * bending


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
    """One station's unbalance and reference load."""
    position, weight, axial = POSITIONS[i], WEIGHTS[i], unknowns[0]
    carried = span_forces(loads[0], beam.length, position)
    reference = span_forces(loads[1], beam.length, position)
    if beam.locked:
        lock(beam.locked, station, section)
    for c in range(3):
        demand, force = axial, station.force[c]
        if c:
            linear = position * unknowns[2 * c] - (1.0 - position) * unknowns[2 * c - 1]
            demand = linear + axial * work.sag[i, c]
            if c == beam.locked:
                force = station.tangent[c, c] * unknowns[BASIC + 3 * i + c]
        unbalance = force - demand - carried[c]
        work.error = max(work.error, abs(unbalance) * section.per_gyration[c])
        work.level = max(work.level, abs(force) * section.per_gyration[c])
        unit = reference[c]
        if work.probing:
            unit = dot(row(section.elastic, c), triple(probe, BASIC + 3 * i))
        work.station_sides[0, 3 * i + c] = weight * unbalance
        work.station_sides[1, 3 * i + c] = -weight * unit


@inline
def stiffness_of(
    beam: Record, i: int, station: Record, section: Record, work: Record, c: int, d: int
) -> float:
    """An entry of the tangent that Newton's method takes for station ``i``."""
    elastic = section.elastic[c, d]
    is_held = beam.held[i] and not (beam.locked and beam.locked in (c, d))
    return (elastic if is_held else station.tangent[c, d]) + work.floor * elastic


@inline
def _weigh(beam: Record, i: int, station: Record, section: Record, work: Record) -> None:
    """Set a station's rows of ``work.weighted``: its forces from the amplitudes, times its weight.

    With the bowing taken out of the axial strain, the first amplitude is the chord's shortening.
    """
    flexural = WEIGHTS[i] / (beam.length * beam.stretch[i])
    modes, weighted = pointer(MODES, 3 * i * PADDED), pointer(work.weighted, 3 * i * PADDED)
    for c in range(3):
        first = spread(flexural * stiffness_of(beam, i, station, section, work, c, 0))
        second = spread(flexural * stiffness_of(beam, i, station, section, work, c, 1))
        third = spread(flexural * stiffness_of(beam, i, station, section, work, c, 2))
        for at in range(0, PADDED, WIDTH):
            axial = load(modes, at) - load(pointer(beam.bowing, 0), at)
            bending = second * load(modes, PADDED + at) + third * load(modes, 2 * PADDED + at)
            store(weighted, c * PADDED + at, first * axial + bending)


@inline
def _assemble(beam: Record, axial: float, work: Record) -> None:
    """Set ``beam.modal_sides``, and ``beam.modal`` up to its diagonal, in whole vectors."""
    modal, weighted = pointer(beam.modal, 0), pointer(work.weighted, 0)
    geometric = spread(-axial * beam.length)
    for at in range(0, PADDED, WIDTH):
        axial_rows = spread(0.0)
        for i in range(POINTS):
            axial_rows += load(weighted, 3 * i * PADDED + at)
        for mode in range(at, STRAINS):
            total = geometric * load(pointer(BOWING, 0), mode * PADDED + at)
            total = total - spread(beam.bowing[0, mode]) * axial_rows
            for i in range(POINTS):
                forces = load(weighted, (3 * i + COMPONENTS[mode]) * PADDED + at)
                total += spread(SHAPES[mode, i]) * forces
            store(modal, mode * PADDED + at, total)
    set_product(beam.modal_sides, work.station_sides, MODES)
    for side in range(2):
        along = 0.0
        for i in range(POINTS):
            along += work.station_sides[side, 3 * i]
        add_row(beam.modal_sides, side, -along, beam.bowing, 0)


@inline
def _eliminate(beam: Record, work: Record) -> None:
    """Condense the inner modes. Each leaves minus its flexibility on the diagonal."""
    modal, sides, negative = pointer(beam.modal, 0), pointer(beam.modal_sides, 0), 0
    for pivot in range(STRAINS - 1, _LINKED - 1, -1):
        own = pointer(modal, pivot * PADDED)
        negative += own[pivot] < 0.0
        flexibility, first, second = -1.0 / own[pivot], sides[pivot], sides[PADDED + pivot]
        for at in range(0, pivot, WIDTH):
            scaled = spread(flexibility) * load(own, at)
            for i in range(at, pivot):
                place = i * PADDED + at
                store(modal, place, load(modal, place) + spread(own[i]) * scaled)
            store(sides, at, load(sides, at) + spread(first) * scaled)
            store(sides, PADDED + at, load(sides, PADDED + at) + spread(second) * scaled)
        own[pivot], sides[pivot], sides[PADDED + pivot] = flexibility, first, second
    work.negative += negative
    for i in range(_LINKED - 1):
        beam.modal[i, _LINKED - 1] = beam.modal[_LINKED - 1, i]


@inline
def _release(beam: Record, pivot: int, work: Record) -> None:
    """Condense the slope at a released end. The slopes go from the last to the first."""
    modal, sides = beam.modal, beam.modal_sides
    work.negative += modal[pivot, pivot] < 0.0
    flexibility = -1.0 / modal[pivot, pivot]
    for i in range(_LINKED):
        if i < pivot or not beam.released[i]:
            share = modal[i, pivot] * flexibility
            for j in range(_LINKED):
                modal[i, j] += share * modal[pivot, j]
            for side in range(2):
                sides[side, i] += share * sides[side, pivot]
    modal[pivot, pivot] = flexibility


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

    for i in range(POINTS):
        _balance_station(beam, i, stations[first + i], section, unknowns, loads, probe, work)
        _weigh(beam, i, stations[first + i], section, work)
    _assemble(beam, unknowns[0], work)
    _eliminate(beam, work)
    for pivot in range(_LINKED - 1, 0, -1):
        if beam.released[pivot]:
            _release(beam, pivot, work)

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


@inline
def _substitute(beam: Record, pivot: int, known: int, work: Record) -> None:
    """The amplitudes of a condensed mode, from those of the first ``known`` modes."""
    first, second = beam.modal_sides[0, pivot], beam.modal_sides[1, pivot]
    for j in range(known):
        first += beam.modal[pivot, j] * work.amplitudes[0, j]
        second += beam.modal[pivot, j] * work.amplitudes[1, j]
    work.amplitudes[0, pivot] = first * beam.modal[pivot, pivot]
    work.amplitudes[1, pivot] = second * beam.modal[pivot, pivot]


@helper
def recover(
    beam: Record, start: Record, end: Record, changes: tuple[Pointer, Pointer], work: Record
) -> None:
    """The changes of the element's unknowns, for both sides, from the nodes' solved ``sides``."""
    amplitudes, deformation = work.amplitudes, work.raw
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
    for pivot in range(1, _LINKED):
        if beam.released[pivot]:
            amplitudes[0, pivot] = amplitudes[1, pivot] = 0.0
            _substitute(beam, pivot, _LINKED, work)
    for pivot in range(_LINKED, STRAINS):
        _substitute(beam, pivot, pivot, work)
    for side in range(2):
        bowing = 0.0
        for j in range(1, STRAINS):
            bowing += beam.bowing[0, j] * amplitudes[side, j]
        amplitudes[side, 0] -= bowing
    set_product(work.strains, amplitudes, MODE_STRAINS)
    for i in range(POINTS):
        per_length = 1.0 / (beam.length * beam.stretch[i])
        for c in range(3 * i, 3 * i + 3):
            changes[0][BASIC + c] = work.strains[0, c] * per_length
            changes[1][BASIC + c] = work.strains[1, c] * per_length

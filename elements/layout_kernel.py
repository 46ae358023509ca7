"""From the numbers of ``layout.describe`` to the records and the pool of a ``Layout``."""

import math

import numpy as np

from ..core.jit import Pointer, Record, helper, inline, kernel, pointer
from ..core.records import zeros
from ..core.tracing import joined
from .fibres import Fibres
from .layout import GROUP, ROWS, SECTION, STATION, STRESS, TANGENT, Layout, describe
from .section_kernel import fibre_row, integrate

_SECTION_NUMBERS, _GROUP_NUMBERS = 4, 8


def lay_out(fibres: Fibres) -> Layout:
    """One section with one station."""
    row = describe([fibres], [1])
    description = joined(row)
    counts = (1, SECTION), (len(fibres.groups), GROUP), (1, STATION)
    layout = Layout(*zeros(*counts, (_pool_of_one(description), description.dtype)))
    _lay_out_one(description, len(row.numbers), *layout)
    return layout


@inline
def padded(count: int) -> int:
    """``count`` rounded up to whole cache lines, and so to whole lanes."""
    return (count + 7) // 8 * 8


@inline
def _measure(numbers: Pointer) -> tuple[int, int, int, int]:
    """A section's width, history, corners with parameters, and the count of its own numbers."""
    at, fibres, history, constants = _SECTION_NUMBERS, 0, 0, 2 * int(numbers[2])
    for _ in range(int(numbers[1])):
        count, parameters = int(numbers[at]), int(numbers[at + 2])
        fibres, history = fibres + count, history + count * int(numbers[at + 1])
        constants, at = constants + parameters, at + _GROUP_NUMBERS + parameters
    return padded(fibres), padded(history), padded(constants), at


@helper
def room_for(numbers: Pointer, count: int, keep: bool) -> tuple[int, int]:
    """The groups of ``count`` sections, and the size of their pool."""
    groups = size = 0
    for _ in range(count):
        width, history, constants, used = _measure(numbers)
        groups += int(numbers[1])
        size += ROWS * width + constants + int(numbers[0]) * (2 * history + keep * width)
        numbers = pointer(numbers, used)
    return groups, size


@inline
def _copy(source: Pointer, target: Pointer, count: int) -> Pointer:
    for i in range(count):
        target[i] = source[i]
    return pointer(source, count)


@inline
def _fill_section(
    numbers: Pointer, arrays: Pointer, section: Record, groups: np.ndarray, pool: Pointer
) -> Pointer:
    """Fill a section's groups and its part of the pool. Returns what is left of ``arrays``."""
    arrays = _copy(arrays, pointer(pool, section.hull), 2 * section.corners)
    start, history, parameters = 0, 0, section.hull + 2 * section.corners
    section.limit_strain = section.softening_strain = math.inf
    for index in range(section.first_group, section.end_group):
        group = groups[index]
        group.count, group.address = int(numbers[0]), int(numbers[3])
        group.start, group.history, group.parameters = start, history, parameters
        group.modulus, group.regained = numbers[4], numbers[5]
        section.limit_strain = min(section.limit_strain, numbers[6])
        section.softening_strain = min(section.softening_strain, numbers[7])
        for row in range(4):
            arrays = _copy(arrays, pointer(fibre_row(section, pool, row), start), group.count)
        for i in range(group.count):
            fibre_row(section, pool, TANGENT)[start + i] = group.modulus
        size = int(numbers[2])
        start, history = start + group.count, history + group.count * int(numbers[1])
        numbers = _copy(pointer(numbers, _GROUP_NUMBERS), pointer(pool, parameters), size)
        parameters += size
    return arrays


@helper
def fill(numbers: Pointer, arrays: Pointer, layout: Layout, free: int, keep: bool) -> None:
    """Fill a zeroed ``layout``, whose stations know their sections, from ``pool[free]`` on.

    With ``keep``, each station has its own fibre stresses.
    """
    pool, groups = pointer(layout.pool, 0), 0
    for index in range(len(layout.sections)):
        section = layout.sections[index]
        section.width, section.history_size, constants, used = _measure(numbers)
        section.first_group, section.end_group = groups, groups + int(numbers[1])
        section.corners, section.radius = int(numbers[2]), numbers[3]
        section.points, section.hull = free, free + ROWS * section.width
        own = pointer(numbers, _SECTION_NUMBERS)
        arrays = _fill_section(own, arrays, section, layout.groups, pool)
        numbers, groups, free = pointer(numbers, used), section.end_group, section.hull + constants
    for index in range(len(layout.stations)):
        station = layout.stations[index]
        section = layout.sections[station.section]
        station.history, free = free, free + 2 * section.history_size
        station.stress = section.points + STRESS * section.width
        if keep:
            station.stress, free = free, free + section.width
        if section.gyration[0] == 0.0:
            integrate(section, pool, station)
            for i in range(3):
                section.gyration[i] = math.sqrt(station.tangent[i, i] / station.tangent[0, 0])
                section.per_gyration[i] = 1.0 / section.gyration[i]
                for j in range(3):
                    section.elastic[i, j] = station.tangent[i, j]


@kernel
def _pool_of_one(description: np.ndarray) -> int:
    return room_for(pointer(description, 0), 1, False)[1]


@kernel
def _lay_out_one(
    description: np.ndarray,
    count: int,
    sections: np.ndarray,
    groups: np.ndarray,
    stations: np.ndarray,
    pool: np.ndarray,
) -> None:
    numbers, layout = pointer(description, 0), Layout(sections, groups, stations, pool)
    fill(numbers, pointer(numbers, count), layout, 0, False)

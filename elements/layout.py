"""Fibre sections as flat arrays, ready for the section kernel.

A *station* is one use of a section, with a history of its own. All numbers that vary in count
lie in one float array, the *pool*; records hold offsets into it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.records import record
from ..core.tracing import Row
from .fibres import Fibres

MOST_FIBRE_POINTS = 50_000_000
# A bound on the slope that strain hardening may give steel after a plateau, as a share of E.
_HARDENING = 0.03

# `start`: the group's first fibre in its section. `history`: its offset in a station's history.
# `regained`: the steepest slope that the law may take on again after it has flattened or fallen.
GROUP = record("address parameters start count history", "modulus regained")

# From `points` on lie rows of `width` numbers: x, y, area, initial strain, and room for the strain,
# stress and tangent of the station at hand. `width` is the count of fibres, padded to whole lanes.
SECTION = record(
    "first_group end_group points width hull corners history_size",
    "radius limit_strain softening_strain",
    elastic=(3, 3),  # the initial tangent
    gyration=3,  # 1 and the radii of gyration: they turn curvatures to strains, moments to forces
    per_gyration=3,
)
X, Y, AREA, INITIAL, STRAIN, STRESS, TANGENT, ROWS = range(8)

# `history` holds two sets that take turns as the committed one. `stress` is where the fibres'
# stresses of the last evaluation lie.
STATION = record("section history stress", force=3, tangent=(3, 3), response=(4, 3))


class Layout(NamedTuple):
    """Everything that the section kernel reads and writes."""

    sections: np.ndarray
    groups: np.ndarray
    stations: np.ndarray
    pool: np.ndarray


def describe(sections: Sequence[Fibres], uses: Sequence[int]) -> Row:
    """Sections as numbers, and the arrays that follow these, for ``layout_kernel``.

    ``uses`` counts each section's stations. A section's numbers are that count, the counts of its
    groups and corners, and its radius. Each group adds eight, and then its law's parameters.
    """
    numbers: list[float] = []
    arrays, total = [], 0
    for fibres, stations in zip(sections, uses, strict=True):
        numbers += stations, len(fibres.groups), fibres.hull.shape[0], fibres.radius
        arrays.append(fibres.hull)
        for group in fibres.groups:
            law, count = group.law, group.points.shape[1]
            address, parameters, history_size, modulus, limit, softening = law._compiled()
            concave = group.role == "concrete" or getattr(law, "law", "") == "bilinear"
            regained = 0.0 if concave else _HARDENING * modulus
            numbers += count, history_size, len(parameters), address
            numbers += modulus, regained, limit, softening, *parameters
            arrays.append(group.points)
            total += stations * count
    if total > MOST_FIBRE_POINTS:
        raise InputError(f"the model has over {MOST_FIBRE_POINTS:,} fibres in all its sections")
    return Row(numbers, arrays)

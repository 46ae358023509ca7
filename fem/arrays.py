"""A structure as the kernels see it."""

from typing import NamedTuple

import numba
import numpy as np

from ..core.memory import Reference
from ..core.records import record
from ..elements.layout import GROUP, SECTION, STATION
from ..elements.records import BEAM, NODE, SPRING, WORK

# The rows of `Arrays.vectors`. Each is a vector of all unknowns: the load factor, six freedoms per
# node, then the unknowns of each element.
(
    NOW,  # the trial state
    START,  # the last converged state
    FIX,  # Newton's correction at a constant load factor
    RATE,  # the change per unit of the load factor
    HEADING,  # the direction of the next step
    CONTROL,  # the weights whose product with a change of state is its arc length
    CHANGE,  # from START to NOW
    PROBE,  # the last correction, or the trial vector of an inverse iteration
    BEND,  # half the second derivative of the path with its arc length
    VECTORS,
) = range(10)

# The rows of `Arrays.loads`: the load is HELD + factor × REFERENCE.
HELD, REFERENCE = 0, 1

# The share of the elastic stiffness that the Newton matrix always has, so that a fully plastic
# section or a neutral mode leaves it regular. Residuals, and so the results, are exact.
FLOOR = 1e-6

# One block right of the diagonal of the stiffness matrix: see `sparse`.
BLOCK = record("node", coupling=(6, 6), factor=(6, 6))

TRACER = record(
    # `negative` counts the unstable modes at START.
    "until_peak by_displacement most_steps outcome started "
    "steps iterations rows negative event switching bracketed doomed relaxations stalled "
    "rebounded dipped impatient astray",
    "furthest highest deviation "
    "size peak stable_peak level time strain relaxed_strain far_distance far_factor far_slope "
    # The stage's load is `base` + the load factor, which stops at `target`.
    "target base drop deflection_limit strain_limit tolerance accuracy growth",
)


class Arrays(NamedTuple):
    """All that a kernel reads or writes. ``work`` and ``tracer`` hold one record each."""

    sections: np.ndarray
    groups: np.ndarray
    stations: np.ndarray
    pool: np.ndarray
    nodes: np.ndarray
    blocks: np.ndarray
    beams: np.ndarray
    springs: np.ndarray
    loads: np.ndarray
    vectors: np.ndarray
    work: np.ndarray
    tracer: np.ndarray


NUMBER = np.dtype(np.float64)
# What each of the arrays holds. `loads` and `vectors` are matrices.
KINDS = SECTION, GROUP, STATION, NUMBER, NODE, BLOCK, BEAM, SPRING, NUMBER, NUMBER, WORK, TRACER

# The type in which kernels pass `Arrays` to one another.
BY_REFERENCE = Reference(
    numba.typeof(
        Arrays._make(
            np.zeros((0, 0) if name in ("loads", "vectors") else 0, kind)
            for name, kind in zip(Arrays._fields, KINDS, strict=True)
        )
    )
)

"""The records that the element kernels work on."""

from ..core.records import record
from .interpolation import PADDED, POINTS, STRAINS

# An element's unknowns: its basic forces, then the strains (ε, κx, κy) of each station. The basic
# forces pair with the shortening, the slopes along y at the start and end, those along x, and the
# twist.
BASIC = 6
ELEMENT_UNKNOWNS = BASIC + STRAINS

NODE = record(
    "eliminated first_block end_block",  # see fem.sparse
    # `turn`: the angle about z of the rotation freedoms' axes. An unbalanced force counts as a
    # moment over `arm`, and a moment as a section force over `gyration`.
    "turn arm gyration",
    fixed=6,
    watched=3,  # 1 for each displacement that counts toward the deflection limit
    rotation=(3, 3),
    spin=(3, 3),  # a small rotation in space, from a change of the rotation freedoms
    series=4,  # see rotations.rotation_series
    moment=3,  # what the element ends take, about axes in space
    levers=(3, 3),  # Σ force ⊗ arm, of the forces that act off the node
    stiffness=(6, 6),
    # Rows: minus the linearised residual, and the reference load. The solver leaves its two
    # solutions here.
    sides=(2, 6),
    solved=(2, 6),
    pivots=6,
    unbalance=6,  # resistance less load: at a support, the reaction
    reference=6,
)

BEAM = record(
    "start end member block locked",  # `locked`: a strain component held at zero, or 0 for none
    # `distance`: along the member. The last four are those of fem.strut_shape.
    "length torsion hinge_length distance member_length span twist mean_torque end_torque",
    axes=(3, 3),  # rows: the section's x and y, and the chord, before loading
    offsets=(2, 3),
    released=BASIC,
    bow=(POINTS, 3),  # initial curvatures, in the places of the strains
    # A station deforms by stretch × strain + slack, where the strain is the one its fibres see.
    stretch=POINTS,
    slack=(POINTS, 3),
    hinge=POINTS,  # see fem.hinges
    held=POINTS,  # 1 where the next linearisation takes the elastic tangent
    # What the last linearisation leaves for recovering the element's unknowns.
    modal=(STRAINS, PADDED),
    modal_sides=(2, PADDED),
    bowing=(1, PADDED),
    gap=BASIC,
    stiffness=(BASIC, BASIC),
    sides=(2, BASIC),
    compatibility=(BASIC, 12),
    # The same for fem.strut, whose unknowns are the offsets (y, x) of the stations.
    chord_turn=2,
    end_turn=2,
    sag=(POINTS, 2),
    offsets_matrix=(2 * POINTS, 2 * POINTS + 2),
    solved=(2, 2 * POINTS),
)

# Settings, tallies and scratch space, shared by all elements.
WORK = record(
    "linearise reduced committed negative hopeful probing",  # see fem.assembly and fem.strut
    # `floor`: the share of the elastic stiffness added to the tangent. `error`: the largest
    # unbalance, and `level` the largest section force, both in N.
    "floor error level doubt",
    deformation=(POINTS, 3),
    sag=(POINTS, 3),
    station_sides=(2, PADDED),
    weighted=(STRAINS, PADDED),
    amplitudes=(2, PADDED),
    strains=(2, PADDED),
    raw=BASIC,
    raw_gradient=(BASIC, 12),
    gradient=(BASIC, 12),
    jacobian=(BASIC, BASIC),
    curvature=(BASIC, BASIC),
    basic_rates=(BASIC, 12),
    product=(BASIC, 12),
    basic_forces=(3, BASIC),
    local_forces=(1, 12),
    local=(9, 12),
    to_nodes=(9, 12),
    half=(9, 12),
    tangent=(12, 12),
    forces=(3, 12),
)

# `other` is -1 for the ground, `address` 0 for a linear spring; `scale` turns movement to strain.
SPRING = record(
    "node other freedom block address parameters history history_size",
    "stiffness regained scale",
    response=3,  # movement, force, tangent
)

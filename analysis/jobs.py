"""The usual analysis, an axial load raised until failure, as numbers for ``fem.failure``."""

from typing import NamedTuple

from ..core.tracing import Row
from ..elements.interpolation import POINTS
from ..fem import failure, strut
from ..fem.history import freedom_column, row_size, station_column
from ..fem.mesh import Mesh
from ..fem.path import controls
from ..fem.structure import depends_on_age
from .column_mesh import ColumnMesh, column_mesh
from .model import USUAL_STAGES, Model
from .stages import Fail

# One call for a model with more would take so long that Ctrl-C should keep its steps.
_MOST_FIBRES = 40_000


class Form(NamedTuple):
    """What a column's recorded rows hold, and where."""

    nodes: int
    middle: int
    half: bool
    first_station: int
    row_size: int
    springs: tuple[int, ...]
    """The freedom, counted over all nodes, of each."""


class Job(NamedTuple):
    """The plan of a run, and the reduction to try first. If that ends at no limit, the full
    equations decide.
    """

    plan: Row
    form: Form
    reduced: int


def form_of(built: ColumnMesh) -> Form:
    """The form of a meshed column."""
    mesh = built.mesh
    springs = tuple([6 * spring.node + spring.freedom for spring in mesh.springs])
    places = station_column(mesh, 0), row_size(mesh)
    return Form(len(mesh.nodes), built.middle, built.half, *places, springs)


def has_usual_stage(model: Model) -> bool:
    """Whether the only stage raises the axial load until failure."""
    if model.stages is USUAL_STAGES:
        return True
    stage, *later = model.stages
    return not later and type(stage) is Fail and not stage.bends


def job_of(model: Model, peak_only: bool) -> Job | None:
    """None unless the model has the usual stage, is not huge, and time plays no part in it.

    The plan watches the mid-height's ux, uy, mx and my.
    """
    if not has_usual_stage(model):
        return None
    built, column, solver = column_mesh(model), model.column, model.solver
    if depends_on_age(built.mesh, column.age) or _fibres_in(built.mesh) > _MOST_FIBRES:
        return None
    ux, mx = freedom_column(built.middle), station_column(built.mesh, POINTS * built.middle - 1) + 1
    limits = controls(solver, solver.deflection or column.length / 20, peak_only)
    plan = failure.plan(built.mesh, limits, (ux, ux + 1, mx, mx + 1), built.axial_loads())
    reduced = _reduction(built) if peak_only and solver.control == "arc-length" else 0
    return Job(plan, form_of(built), reduced)


def _fibres_in(mesh: Mesh) -> int:
    counts = [sum([group.points.shape[1] for group in each.groups]) for each in mesh.sections]
    return POINTS * len(mesh.beams) * max(counts)


def _reduction(built: ColumnMesh) -> int:
    """How ``fem.strut`` may seek the column's peak; 0 if it may not."""
    bottom, top = built.column.bottom, built.column.top
    if built.column.braces or not (bottom._is_pin and top._is_pin):
        return 0
    # In exact double curvature the path branches, and only the full equations keep the symmetry.
    if (top.ex and top.ex == -bottom.ex) or (top.ey and top.ey == -bottom.ey):
        return 0
    # Each brittle crack makes a peak of its own, and the slightest change picks another.
    groups = [group for fibres in built.mesh.sections for group in fibres.groups]
    if any(getattr(group.law, "tension", None) in ("brittle", "munoz") for group in groups):
        return 0
    return strut.HALF if built.half else strut.WHOLE

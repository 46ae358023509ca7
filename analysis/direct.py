"""The usual analysis, an axial load raised until failure, run with the least Python."""

import functools
from typing import Any

from ..core.frozen import assembled
from ..core.units import DISPLAY
from ..elements.interpolation import POINTS
from ..fem import failure, outcomes, strut
from ..fem.history import FACTOR, Array, History, freedom_column, station_column
from ..fem.path import controls
from ..fem.structure import depends_on_age
from ..fem.verdict import MODES, STILL_RISING, limit_text
from .column_mesh import ColumnMesh
from .column_path import Record, details
from .model import USUAL_STAGES, Model
from .path_table import path_of
from .result import Peak, Result
from .stages import Fail

# The outcomes that stand, without a reduction and with one. A reduced run that ends otherwise has
# met what ``fem.strut`` does not describe, and is run again in full.
ENDINGS = outcomes.LIMITS, (outcomes.PAST_PEAK, outcomes.DROP)


def is_direct(model: Model, built: ColumnMesh) -> bool:
    """Whether the model has only the usual stage, and time plays no part in it."""
    if model.stages is not USUAL_STAGES:
        stage, *later = model.stages
        if later or type(stage) is not Fail or stage.bends:
            return False
    return not depends_on_age(built.mesh, model.column.age)


def reduction_of(model: Model, built: ColumnMesh) -> int:
    """How ``fem.strut`` may seek the peak of a model that ``is_direct``; 0 if it may not."""
    column = built.column
    bottom, top = column.bottom, column.top
    if column.braces or model.solver.control != "arc-length" or bottom.rocker or top.rocker:
        return 0
    if built.half:
        return strut.HALF
    # In exact double curvature the path branches, and only the full equations keep the symmetry.
    antisymmetric = (top.ex and top.ex == -bottom.ex) or (top.ey and top.ey == -bottom.ey)
    return strut.WHOLE if bottom._is_pin and top._is_pin and not antisymmetric else 0


def plans(model: Model, built: ColumnMesh, peak_only: bool) -> Array:
    """What ``fem.failure.fail`` runs. It watches the mid-height's ux, uy, mx and my."""
    mesh, solver, middle = built.mesh, model.solver, built.middle
    ux, mx = freedom_column(middle), station_column(mesh, POINTS * middle - 1) + 1
    limits = controls(solver, solver.deflection or built.column.length / 20, peak_only)
    return failure.plans(mesh, limits, (ux, ux + 1, mx, mx + 1), built.axial_loads())


def run(model: Model, built: ColumnMesh, peak_only: bool) -> tuple[Result | None, int]:
    """The result of a model that ``is_direct``, or None if its path is long or ends early.

    With it comes the reduction that gave it.
    """
    plan, reduced = plans(model, built, peak_only), peak_only and reduction_of(model, built)
    while True:
        peaks, rows = failure.fail(built.mesh, plan, reduced)
        outcome, steps, step, mode, branch, _, load, ux, uy, mx, my = peaks[0].tolist()
        if outcome in ENDINGS[reduced > 0]:
            break
        if not reduced:
            return None, 0
        reduced = 0
    rows, step, mode = rows[: int(steps)].copy(), int(step), MODES[int(mode)]
    branch = float(rows[int(branch), FACTOR]) if branch >= 0 else None
    peak = assembled(
        Peak,
        load=load,
        ux=ux,
        uy=uy,
        mode=mode,
        mx=mx,
        my=my,
        factor=load,
        step=step,
        bifurcation_load=branch,
    )
    solver = model.solver
    deflection = solver.deflection or built.column.length / 20
    reason = limit_text(int(outcome), solver, deflection, DISPLAY[model.units])
    if mode == "limit reached":
        reason += STILL_RISING
    rest = functools.partial(_details, model, built, rows, step, reduced)
    result = assembled(
        Result, model=model, status="complete", stop_reason=reason, peak=peak, _details=rest
    )
    return result, reduced


def _details(
    model: Model, built: ColumnMesh, rows: Array, step: int, reduced: int, name: str
) -> Any:
    if name == "path":
        return path_of(built, rows, rows[:, FACTOR], [len(rows)])
    if name == "sustained":
        return None
    beams = (
        None
        if name == "warning"
        else failure.beams(built.mesh, plans(model, built, False), reduced)
    )
    history = History(built.mesh, beams, rows, [len(rows)], None)  # type: ignore[arg-type]
    return details(Record(model, built, history, rows[:, FACTOR], step), name)

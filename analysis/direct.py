"""The usual analysis, an axial load raised until failure, run with the least Python."""

import functools
from typing import Any

from ..core.units import DISPLAY
from ..elements.interpolation import POINTS
from ..fem import assembly, failure, outcomes, strut
from ..fem.history import FACTOR, Array, History, freedom_column, station_column
from ..fem.path import controls
from ..fem.setup import beams_in
from ..fem.structure import depends_on_age
from ..fem.verdict import MODES, STILL_RISING, limit_text
from .column_mesh import ColumnMesh
from .column_path import Record, details
from .model import Model
from .result import Peak, Result
from .stages import Fail


def is_direct(model: Model, built: ColumnMesh) -> bool:
    """Whether the model has only the usual stage, and time plays no part in it."""
    stage, *later = model.stages
    plain = type(stage) is Fail and not later and not stage.bends
    return plain and not depends_on_age(built.mesh, model.column.age)


def is_strut(model: Model) -> bool:
    """Whether statics alone gives the column's forces, as ``fem.strut`` needs."""
    column = model.column
    pinned = column.bottom._is_pin and column.top._is_pin and not column.braces
    return pinned and model.solver.control == "arc-length"


def plans(model: Model, built: ColumnMesh, peak_only: bool, reduced: bool) -> Array:
    """What ``fem.failure.fail`` runs. It watches the mid-height's ux, uy, mx and my."""
    mesh, length, middle = built.mesh, model.column.length, built.middle
    if reduced:
        reduction = strut.compiled().address, strut.HALF if built.half else strut.WHOLE
    else:
        reduction = assembly.compiled().address, 0
    ux, mx = freedom_column(middle), station_column(mesh, POINTS * middle - 1) + 1
    limits = controls(model.solver, model.solver.deflection or length / 20, peak_only)
    return failure.plans(mesh, reduction, limits, (ux, ux + 1, mx, mx + 1), built.axial_loads())


def run(model: Model, built: ColumnMesh, peak_only: bool) -> Result | None:
    """The result of a model that ``is_direct``; None if its path is long or ends early."""
    for reduced in (True, False) if peak_only and is_strut(model) else (False,):
        found = failure.fail(built.mesh, plans(model, built, peak_only, reduced))
        outcome, steps, step, mode, branch, _, load, ux, uy, mx, my = found.peaks[0].tolist()
        if outcome in outcomes.LIMITS:
            break
    else:
        return None
    rows = found.rows[: int(steps)].copy()
    branch_load = float(rows[int(branch), FACTOR]) if branch >= 0 else None
    peak = Peak(load, ux, uy, MODES[int(mode)], mx, my, load, int(step), branch_load)
    deflection = model.solver.deflection or model.column.length / 20
    reason = limit_text(int(outcome), model.solver, deflection, DISPLAY[model.units])
    if peak.mode == "limit reached":
        reason += STILL_RISING
    rest = functools.partial(_details, model, built, rows, found.memory, peak.step)
    return Result(model, "complete", reason, peak, rest)


def _details(
    model: Model, built: ColumnMesh, rows: Array, memory: Array, step: int, name: str
) -> Any:
    history = History(built.mesh, beams_in(memory), rows, [len(rows)], None)
    return details(Record(model, built, history, rows[:, FACTOR], step), name)

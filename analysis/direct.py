"""The result of the usual analysis, an axial load raised until failure, with the least Python."""

import functools
from typing import Any

from ..core.frozen import assembled
from ..core.units import DISPLAY
from ..fem import failure
from ..fem.history import FACTOR, Array, History
from ..fem.outcomes import LIMITS
from ..fem.verdict import MODES, STILL_RISING, limit_text
from .column_mesh import column_mesh
from .column_path import Record, details
from .jobs import Form
from .model import Model
from .path_table import path_of
from .recordings import ready
from .result import Peak, Result


def run(model: Model, peak_only: bool) -> tuple[Result | None, int]:
    """The result, and the reduction that gave it.

    It is None if the model has no job, or its path is very long or ends early.
    """
    job = ready(model, peak_only)
    if job is None:
        return None, 0
    plan, form, reduced = job
    found, rows = failure.fail_one(plan, form.row_size, reduced)
    if reduced and found[0] not in LIMITS:
        (found, rows), reduced = failure.fail_one(plan, form.row_size, 0), 0
    outcome, _, step, mode, branch, doubt, load, ux, uy, mx, my = found
    if outcome not in LIMITS:
        return None, 0
    peak = assembled(
        Peak,
        load=load,
        ux=ux,
        uy=uy,
        mode=MODES[int(mode)],
        mx=mx,
        my=my,
        factor=load,
        step=int(step),
        bifurcation_load=float(rows[int(branch), FACTOR]) if branch >= 0 else None,
    )
    solver = model.solver
    deflection = solver.deflection or model.column.length / 20
    reason = limit_text(int(outcome), solver, deflection, DISPLAY[model.units])
    if peak.mode == "limit reached":
        reason += STILL_RISING
    rest = functools.partial(_details, model, form, reduced, rows, peak.step, doubt)
    result = assembled(
        Result, model=model, status="complete", stop_reason=reason, peak=peak, _details=rest
    )
    return result, reduced


def _details(
    model: Model, form: Form, reduced: int, rows: Array, step: int, doubt: float, name: str
) -> Any:
    if name == "path":
        return path_of(form, model.column, rows, rows[:, FACTOR], [len(rows)])
    if name == "sustained" or (name == "warning" and not doubt):
        return None
    built = column_mesh(model)
    beams = failure.beams(built.mesh, reduced)
    history = History(built.mesh, beams, rows, [len(rows)], None)
    return details(Record(model, built, history, rows[:, FACTOR], step), name)

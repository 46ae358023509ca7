"""The usual analysis, an axial load raised until failure, run with the least Python."""

import functools
from typing import Any, NamedTuple

from ..core.frozen import assembled
from ..core.units import DISPLAY
from ..fem import failure, outcomes, strut
from ..fem.history import FACTOR, Array, History
from ..fem.path import controls
from ..fem.structure import depends_on_age
from ..fem.verdict import MODES, STILL_RISING, limit_text
from .column import ColumnTable
from .column_mesh import column_mesh, outline_of
from .column_path import Record, details
from .forms import Form, framed
from .model import USUAL_STAGES, Model
from .path_table import path_of
from .result import Peak, Result
from .stages import Fail

# The outcomes that stand, without a reduction and with one. A reduced run that ends otherwise has
# met what ``fem.strut`` does not describe, and is run again in full.
ENDINGS = outcomes.LIMITS, (outcomes.PAST_PEAK, outcomes.DROP)


class Job(NamedTuple):
    """What ``fem.failure`` runs: a plan for each case, and the reduction to try first."""

    plans: Array
    form: Form
    reduced: int


def job_of(model: Model, peak_only: bool) -> Job | None:
    """None unless the model has only the usual stage, and time plays no part in it."""
    if model.stages is not USUAL_STAGES:
        stage, *later = model.stages
        if later or type(stage) is not Fail or stage.bends:
            return None
    column, solver = model.column, model.solver
    form, sections, frame = framed(model, outline_of(model))
    if depends_on_age(sections, column.age):
        return None
    limits = controls(solver, solver.deflection or column.length / 20, peak_only)
    reduced = _reduction(column, form.half) if peak_only and solver.control == "arc-length" else 0
    return Job(failure.plans(limits, sections, form.stations, frame), form, reduced)


def _reduction(column: ColumnTable, half: bool) -> int:
    bottom, top = column.bottom, column.top
    if half:
        return 0 if bottom.rocker else strut.HALF
    # In exact double curvature the path branches, and only the full equations keep the symmetry.
    antisymmetric = (top.ex and top.ex == -bottom.ex) or (top.ey and top.ey == -bottom.ey)
    is_strut = bottom._is_pin and top._is_pin and not column.braces
    return strut.WHOLE if is_strut and not antisymmetric else 0


def run(model: Model, job: Job) -> tuple[Result | None, int]:
    """The result, or None if the path is long or ends early; and the reduction that gave it."""
    plan, form, reduced = job
    found, rows = failure.fail_one(plan, form.row_size, reduced)
    if reduced and found[0] not in ENDINGS[1]:
        return run(model, Job(plan, form, 0))
    outcome, _, step, mode, branch, _, load, ux, uy, mx, my = found
    if outcome not in ENDINGS[0]:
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
    rest = functools.partial(_details, model, job, rows, peak.step)
    result = assembled(
        Result, model=model, status="complete", stop_reason=reason, peak=peak, _details=rest
    )
    return result, reduced


def _details(model: Model, job: Job, rows: Array, step: int, name: str) -> Any:
    if name == "path":
        return path_of(job.form, model.column, rows, rows[:, FACTOR], [len(rows)])
    if name == "sustained" or (name == "warning" and not failure.is_doubtful(rows, step)):
        return None
    built, beams = column_mesh(model), failure.beams(job.plans, job.form.row_size, job.reduced)
    history = History(built.mesh, beams, rows, [len(rows)], None)
    return details(Record(model, built, history, rows[:, FACTOR], step), name)

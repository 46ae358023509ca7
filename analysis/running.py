"""Taking a column through its stages."""

import functools

import numpy as np

from ..core.units import DISPLAY
from ..fem import outcomes
from ..fem.history import FACTOR, Array
from ..fem.peak import failure_mode
from ..fem.settings import Hold
from ..fem.structure import Structure, structure_for
from ..fem.verdict import STILL_RISING, Interrupted, creep_failure_text, limit_text
from . import direct
from .column_mesh import ColumnMesh, column_mesh
from .column_path import Record, details
from .jobs import has_usual_stage
from .model import Model
from .result import Peak, Result
from .stages import MOMENTS, Fail, Load


class _Run:
    """The state between stages. ``ramps`` holds each stage's axial load at factors 0 and +1."""

    def __init__(self, model: Model, built: ColumnMesh, fibres: bool, reduced: int) -> None:
        self.built, self.unit = built, built.axial()
        given = built.mesh, model.solver, model.column.length, fibres
        if reduced:
            self.structure = Structure(*given, reduced)
        else:
            self.structure = structure_for(*given, model.column.age, model.stages)
        self.ramps: list[tuple[float, float]] = []
        self.moments, self.lateral = np.zeros(4), np.zeros(len(self.unit))

    @property
    def factor(self) -> float:
        return self.structure.factor

    @property
    def axial(self) -> float:
        return self.ramps[-1][0] + self.ramps[-1][1] * self.factor if self.ramps else 0.0

    def load(self, stage: Load) -> int:
        axial = self.axial
        change = 0.0 if stage.axial is None else stage.axial - axial
        self.ramps.append((axial, change))
        if not stage.bends:
            base = axial / change if axial > 0 and change > 0 else 0.0
            return self.structure.follow(change * self.unit, 1.0, base)
        given = [getattr(stage, name) for name in MOMENTS]
        moments = np.array([self.moments[i] if m is None else m for i, m in enumerate(given)])
        lateral = (
            self.lateral if stage.lateral is None else self.built.bending([0.0] * 4, stage.lateral)
        )
        bending = self.built.bending((moments - self.moments).tolist(), ()) + lateral - self.lateral
        self.moments, self.lateral = moments, lateral
        return self.structure.follow(change * self.unit + bending, 1.0)

    def fail(self, stage: Fail, peak_only: bool) -> int:
        axial = self.axial
        self.ramps.append((axial, 0.0 if stage.bends else 1.0))
        if not stage.bends:
            return self.structure.follow(self.unit, base=axial, peak_only=peak_only)
        moments = [getattr(stage, name) or 0.0 for name in MOMENTS]
        lateral = self.built.bending([0.0] * 4, stage.lateral or ())
        outcome = self.structure.follow(
            self.built.bending(moments, ()) + lateral, peak_only=peak_only
        )
        self.moments = self.moments + self.factor * np.array(moments)
        self.lateral = self.lateral + self.factor * lateral
        return outcome

    def hold(self, stage: Hold) -> int:
        self.ramps.append((self.axial, 0.0))
        return self.structure.hold(stage)


def run(model: Model, peak_only: bool, fibres: bool) -> Result:
    """See ``Model.run``."""
    reduced = 0
    # A run that keeps its fibres takes the same steps, and so the same reduction, as one without.
    if (peak_only or not fibres) and has_usual_stage(model):
        result, reduced = direct.run(model, peak_only)
        if result is not None and not fibres:
            return result
    state = _Run(model, column_mesh(model), fibres, reduced)
    outcome, complete = outcomes.TARGET, True
    for number, stage in enumerate(model.stages, 1):
        if isinstance(stage, Fail):
            outcome = state.fail(stage, peak_only and number == len(model.stages))
            complete = outcome in outcomes.LIMITS
        else:
            outcome = state.load(stage) if isinstance(stage, Load) else state.hold(stage)
            complete = outcome == outcomes.TARGET
        if state.structure.failure_time is not None:
            complete = True
            break
        if not complete:
            break
    result = _result(model, state, outcome, complete)
    if outcome == outcomes.INTERRUPTED:
        raise Interrupted(result)
    return result


def _peak_step(
    model: Model, state: _Run, rows: Array, load: Array, outcome: int
) -> tuple[int, Array]:
    """The step of the peak, and the quantity of which it is the largest."""
    ends = state.structure.stage_ends
    for i in reversed(range(len(ends))):
        stage, start = model.stages[i], ends[i - 1] if i else 0
        failed = isinstance(stage, Fail) or (i == len(ends) - 1 and outcome != outcomes.TARGET)
        if failed and state.ramps[i][1] <= 0 and ends[i] > start and not isinstance(stage, Hold):
            return start + int(rows[start : ends[i], FACTOR].argmax()), rows[:, FACTOR]
        if failed:
            break
    # Under a load that is held, the latest state is the one of interest.
    return len(load) - 1 - int(load[::-1].argmax()), load


def _result(model: Model, state: _Run, outcome: int, complete: bool) -> Result:
    structure, built, shown = state.structure, state.built, DISPLAY[model.units]
    history = structure.history()
    rows, load, start = history.rows, history.rows[:, FACTOR].copy(), 0
    for (held, rate), end in zip(state.ramps, structure.stage_ends, strict=False):
        if (held, rate) != (0.0, 1.0):
            load[start:end] = held + rate * load[start:end]
        start = end
    step, measure = _peak_step(model, state, rows, load, outcome)
    middle = built.middle
    ux, uy = history.freedoms[step, middle, :2].tolist()
    mx, my = history.stations[step, middle - 1, -1, 1:3].tolist()
    (mode, branch), factor = failure_mode(rows, measure, step, outcome), float(rows[step, FACTOR])
    branch_load = float(load[branch]) if branch >= 0 else None
    peak = Peak(float(load[step]), ux, uy, mode, mx, my, factor, step, branch_load)
    reason = limit_text(outcome, model.solver, structure.deflection_limit, shown)
    number = len(state.ramps)
    if structure.failure_time is not None:
        reason = creep_failure_text(structure.failure_time, number, reason)
    elif peak.mode == "limit reached":
        reason += STILL_RISING
    if not complete and outcome in outcomes.LIMITS:
        stage = model.stages[number - 1]
        capacity = f"{100 * peak.factor:.4g} % of the way there, at an axial load of "
        asked = "its loads are"
        if isinstance(stage, Load) and not stage.bends:
            capacity, asked = "", f"its load of {shown.force.text(stage.axial or 0.0)} is"
        reason = (
            f"stage {number} was not completed: {asked} above the capacity, which is "
            f"{capacity}{shown.force.text(peak.load)} ({reason})"
        )
    status = "complete" if complete else "incomplete"
    return Result(
        model,
        status,
        reason,
        peak,
        functools.partial(details, Record(model, built, history, load, step, structure.lapse())),
    )

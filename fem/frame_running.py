"""Taking a frame through its stages, and its elastic buckling."""

import functools

import numpy as np

from ..core.errors import InputError
from ..core.units import DISPLAY
from . import outcomes
from .buckling import buckling_modes, check_mode_count
from .frame import Frame
from .frame_mesh import FrameMesh, frame_mesh
from .frame_result import FramePeak, FrameResult
from .history import FACTOR, NEGATIVE, TIME, Array, History
from .mechanism import loose_freedom
from .members import member_results
from .modes import Buckling, unit_modes
from .parts import Apply, Push
from .peak import failure_mode
from .restraints import FREEDOMS
from .settings import Hold, Solver
from .structure import Structure, structure_for
from .verdict import STILL_RISING, Interrupted, creep_failure_text, limit_text, path_notes

Stages = tuple[Apply | Push | Hold, ...]


def _held_mesh(frame: Frame, perfect: bool = False) -> FrameMesh:
    built = frame_mesh(frame, perfect)
    loose = loose_freedom(built.mesh)
    if loose is None:
        return built
    node, freedom = loose
    if node < len(built.nodes):
        place = f"node {list(built.nodes)[node]!r}"
    else:
        member = next(beam[3] for beam in built.mesh.beams if node in beam[:2])
        place = f"the middle of member {built.mesh.spans[int(member)].name!r}"
    raise InputError(
        f"the frame is a mechanism: nothing holds {FREEDOMS[freedom]} at {place}. "
        "Add a support or a member, or remove a release",
        "supports",
    )


def run(frame: Frame, stages: Stages, solver: Solver, fibres: bool) -> FrameResult:
    """See ``Frame.run``."""
    built, patterns = _held_mesh(frame), {}
    for i, stage in enumerate(stages):
        if not isinstance(stage, Hold):
            patterns[i] = built.pattern(stage.loads, f"stages[{i}].loads")
        if isinstance(stage, Push) and not patterns[i].any():
            raise InputError("are all zero, so none can grow", f"stages[{i}].loads")
    size = float(np.ptp(np.array(built.mesh.nodes)[:, :3], axis=0).max())
    structure = structure_for(built.mesh, solver, size, fibres, frame.age, stages)
    outcome, complete = outcomes.TARGET, True
    for i, stage in enumerate(stages):
        if isinstance(stage, Hold):
            outcome = structure.hold(stage)
        else:
            outcome = structure.follow(patterns[i], np.inf if isinstance(stage, Push) else 1.0)
        if structure.failure_time is not None:
            complete = True
            break
        complete = outcome in (outcomes.LIMITS if isinstance(stage, Push) else [outcomes.TARGET])
        if not complete:
            break
    result = _result(frame, stages, built, structure, outcome, complete)
    if outcome == outcomes.INTERRUPTED:
        raise Interrupted(result)
    return result


def _spring_forces(frame: Frame, built: FrameMesh, history: History) -> tuple[Array, ...]:
    linked = iter(
        force
        for row, force in zip(built.mesh.springs, history.springs[..., 1].T, strict=True)
        if row.other >= 0
    )
    idle = np.zeros(len(history.rows))
    return tuple(
        np.stack(
            [idle if getattr(spring, key) in ("free", 0) else next(linked) for key in FREEDOMS], 1
        )
        for spring in frame.springs
    )


def _result(
    frame: Frame,
    stages: Stages,
    built: FrameMesh,
    structure: Structure,
    outcome: int,
    complete: bool,
) -> FrameResult:
    history, last = structure.history(), len(structure.stage_ends) - 1
    rows, stage, reactions = history.rows, history.stage, history.reactions
    pushed = [i for i in range(last + 1) if isinstance(stages[i], Push)]
    lapse, failure_time = structure.lapse(), structure.failure_time
    deciding = pushed[-1] if pushed and complete and failure_time is None else last
    # A hold adds no load, so its latest state is the one of interest.
    own = (stage == deciding) & (not isinstance(stages[deciding], Hold))
    factor = rows[:, FACTOR].copy()
    step = int(np.where(own, factor, -np.inf).argmax()) if own.any() else len(rows) - 1
    peak = FramePeak(float(factor[step]), step, failure_mode(rows, factor, step, outcome)[0])
    reason = limit_text(outcome, structure.solver, structure.deflection_limit, DISPLAY["SI"])
    if failure_time is not None:
        reason = creep_failure_text(failure_time, last + 1, reason)
    elif peak.mode == "limit reached":
        reason += STILL_RISING
    if not complete and outcome in outcomes.LIMITS:
        share = f"the frame carries only {100 * peak.factor:.4g} % of its loads"
        reason = f"stage {last + 1} was not completed: {share} ({reason})"
    notes = dict.fromkeys(note for fibres in built.mesh.sections for note in fibres.notes)
    return FrameResult(
        frame,
        stages,
        structure.solver,
        "complete" if complete else "incomplete",
        reason,
        peak,
        factor,
        stage + 1,
        rows[:, TIME].copy(),
        rows[:, NEGATIVE].astype(int),
        {name: history.freedoms[:, node] + 0.0 for name, node in built.nodes.items()},
        {name: reactions[:, built.nodes[name]] + 0.0 for name in frame.supports},
        _spring_forces(frame, built, history),
        (*notes, *path_notes(history), *(lapse.notes() if lapse else ())),
        failure_time,
        lapse.cracking_time if lapse else None,
        functools.partial(member_results, history),
    )


def buckling(frame: Frame, stage: Push, modes: int) -> Buckling:
    """See ``Frame.buckling``."""
    check_mode_count(modes)
    built = _held_mesh(frame, perfect=True)
    factors, history = buckling_modes(built.mesh, built.pattern(stage.loads, "loads"), modes)
    return Buckling(factors, unit_modes(history), model=frame)

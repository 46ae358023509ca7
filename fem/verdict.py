"""What a path amounts to, in an engineer's words."""

from typing import Any, Literal, get_args

import numpy as np

from ..core.units import DISPLAY, DisplayUnits, Shown
from . import outcomes
from .history import EVENT, STRAIN, History
from .settings import Solver

Mode = Literal["instability", "material failure", "bifurcation", "limit reached", "not reached"]
MODES: tuple[Mode, ...] = get_args(Mode)

STILL_RISING = " while the load was still rising"
DOUBT = "Check the peak with solver.step = 0.25"

MOST_STORED_BYTES = 4 * 2**30
# The outcome of a stage whose steps fill that memory. Unlike the others, no kernel gives it.
STORE_FULL = -1


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during an analysis. ``result`` holds every converged step."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


def limit_text(outcome: int, solver: Solver, deflection: float, shown: DisplayUnits) -> str:
    """Why a stage ended."""
    match outcome:
        case outcomes.DROP:
            return f"the load fell to {100 * solver.drop:g} % of the peak"
        case outcomes.DEFLECTION:
            return f"the deflection reached its limit of {shown.length.text(deflection)}"
        case outcomes.STRAIN:
            return f"the compressive strain reached its limit of {solver.strain:g}"
        case outcomes.PAST_PEAK:
            return "the peak was found"
        case outcomes.CREEP_FAILURE:
            return "the load could no longer be carried"
        case outcomes.TARGET:
            return "every stage was completed"
        case outcomes.STEP_LIMIT:
            return f"solver.max_steps, {solver.max_steps}, was reached"
        case _ if outcome == STORE_FULL:
            limit = f"{MOST_STORED_BYTES >> 30} GB"
            return f"the stored steps reached the limit of {limit}: use fewer elements or steps"
        case outcomes.INTERRUPTED:
            return "the analysis was interrupted"
        case outcomes.UNLOADED:
            return "the load strains no member, so it cannot cause failure"
    return "no equilibrium was found beyond the last step"


def creep_failure_text(days: float, stage: int, cause: str) -> str:
    """Why an analysis ended during a hold, ``days`` after the first stage."""
    if days < 0:
        return f"shrinkage caused failure {-days:.4g} days before the first stage: {cause}"
    return f"creep failure after {days:.4g} days, in stage {stage}: {cause}"


def doubtful_peak(history: History, peak: int) -> str | None:
    """A warning if the ``peak`` step is of a kind that depends on the size of the steps."""
    strain = history.rows[peak, STRAIN]
    if strain > outcomes.FAR_BEYOND_CRUSHING and history.stations[:peak, ..., 7].any():
        return (
            f"{DOUBT}: it comes after a section has crushed, at a strain of {strain:.2g}. "
            "A lower solver.strain gives the load before that."
        )
    if history.mesh.springs and (history.rows[peak:, EVENT].astype(int) & outcomes.JUMP).any():
        return f"{DOUBT}: the path jumps after it, and may have passed a higher one."
    return None


def path_notes(history: History, unit: Shown = DISPLAY["SI"].length) -> list[str]:
    """What the solver did that a reader of the path should know."""
    notes = []
    hinged = history.stations[..., 7].any(axis=(0, 2))
    if hinged.any():
        lengths = ", ".join(
            f"{size / unit.factor:.4g} {unit.label}"
            for size in np.unique(history.beams["hinge_length"][hinged])
        )
        notes.append(f"Softening localised, and was spread over a hinge length of {lengths}.")
    jumps = np.flatnonzero(history.rows[:, EVENT].astype(int) & outcomes.JUMP)
    if len(jumps):
        notes.append(
            f"The path jumps to step {', '.join(map(str, jumps))}, as it would in a rigid test "
            "machine. The states on both sides of a jump are in equilibrium; those between are not."
        )
    return notes

"""The peaks of many cases that differ only in their numbers, with no Python for each case.

One case is validated and meshed by the ordinary code while that is recorded, and a kernel replays
the recording for the others. A case that is invalid, or whose path is in any way unusual, is left
to be run on its own. Either way its numbers are the same to the last bit.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...core.replay import replay
from ...core.tracing import Array
from ...fem import failure
from ...fem.outcomes import LIMITS
from ..jobs import job_of
from ..model import Model
from ..recordings import Recording, afresh, record
from .keys import Table

TableOf = Callable[[Sequence[Any]], Table]
"""The table of a model, from the numbers that vary."""

# A recording costs as much as the Python of about this many single cases.
FEWEST = 8
# The kernel returns after so many cases, so that Ctrl-C is heard.
_AT_ONCE = 64


def recorded(table_of: TableOf, numbers: Array) -> Recording | None:
    """The recording of one case, or None if it cannot be traced. A bad case raises its error."""
    plain = numbers.tolist()
    job = afresh(Model.from_table(table_of(plain)), True)
    return job and record(lambda own: job_of(Model.from_table(table_of(own)), True), plain, job[0])


def peaks(table_of: TableOf, numbers: Array, cases: Any) -> tuple[Any, Array]:
    """Those of ``cases`` (rows of ``numbers``) that were run, and their ``failure`` peaks."""
    done, found, patience = [cases[:0]], [np.zeros((0, failure.COLUMNS))], 3 * FEWEST
    while len(cases) >= FEWEST and patience > 0:
        try:
            recording = recorded(table_of, numbers[cases[0]])
        except Exception:
            # Its own run will give the reason.
            cases, patience = cases[1:], patience - 1
            continue
        if recording is None:
            break
        taken, sound, own = _replay_and_run(recording, numbers[cases])
        done.append(cases[taken][sound])
        found.append(own[sound])
        cases, patience = np.delete(cases, taken), patience + len(taken) - FEWEST
    return np.concatenate(done), np.concatenate(found)


def _replay_and_run(recording: Recording, numbers: Array) -> tuple[Any, Any, Array]:
    """The rows of ``numbers`` that follow a recording, which of those end as usual, and peaks."""
    tape, room, form, reduced = recording
    plans, own = np.empty((_AT_ONCE, room)), np.empty(_AT_ONCE, np.int64)
    taken, found = np.empty(len(numbers), np.int64), np.empty((len(numbers), failure.COLUMNS))
    end = 0
    for first in range(0, len(numbers), _AT_ONCE):
        count = replay(tape, numbers[first : first + _AT_ONCE], plans, own)
        if not count:
            continue
        part = failure.fail(plans[:count], form.row_size, reduced)
        for i, outcome in enumerate(part[:, failure.OUTCOME].tolist() if reduced else ()):
            if outcome not in LIMITS:
                part[i] = failure.fail(plans[i : i + 1], form.row_size, 0)[0]
        taken[end : end + count], found[end : end + count] = first + own[:count], part
        end += count
    ended = np.isin(found[:end, failure.OUTCOME], LIMITS)
    return taken[:end], ended & (found[:end, failure.DOUBT] == 0.0), found[:end]

"""The peaks of many cases that differ only in their numbers, with no Python for each case.

The model is validated and meshed by the ordinary code, with ``core.varying`` numbers. A case for
which that fails, or whose path is in any way unusual, is left to be run on its own.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...core.varying import Array, Pass, TooMany, Varying
from ...fem import failure
from ..direct import ENDINGS, Job, job_of
from ..model import Model
from .keys import Table

TableOf = Callable[[dict[Any, Any]], Table]
"""The table of a model, from a number for each of some names."""

# A pass costs as much as the Python of about this many single cases.
FEWEST = 8
# The kernel returns after so many cases, so that Ctrl-C is heard.
_AT_ONCE = 100


def _job(table_of: TableOf, columns: Mapping[Any, Array], group: Any, cases: Pass) -> Job:
    numbers = {name: Varying(values[group], cases) for name, values in columns.items()}
    job = job_of(Model.from_table(table_of(numbers)), True)
    if job is None:
        raise TypeError("the stages must be run one by one")
    return job


def is_quick(table_of: TableOf, columns: Mapping[Any, Array]) -> bool:
    """Whether most of these cases can be run at once, and with a reduction."""
    count = len(next(iter(columns.values())))
    try:
        with np.errstate(all="ignore"):
            return _job(table_of, columns, slice(None), Pass(count)).reduced > 0
    except Exception:
        return False


def peaks(table_of: TableOf, columns: Mapping[Any, Array], cases: Any) -> tuple[Any, Array]:
    """Those of ``cases`` (indices into ``columns``) that were run, and their ``failure`` peaks."""
    done, found, waiting = [np.zeros(0, int)], [np.zeros((0, failure.COLUMNS))], [cases]
    while waiting:
        group = waiting.pop()
        if len(group) < FEWEST:
            continue
        agreed = Pass(len(group))
        try:
            with np.errstate(all="raise", under="ignore"):
                job = _job(table_of, columns, group, agreed)
        except TooMany:
            waiting += np.array_split(group, 2)
            continue
        except FloatingPointError:
            # It may have arisen in a case that had been set aside.
            if agreed.left < len(group):
                waiting.append(group[agreed.active])
        except Exception:
            pass  # Each of these cases will give its own reason.
        else:
            sound, own = _run(job, np.flatnonzero(agreed.active) * (len(job.plans) > 1))
            done.append(group[agreed.active][sound])
            found.append(own[sound])
        waiting.append(group[~agreed.active])
    return np.concatenate(done), np.concatenate(found)


def _run(job: Job, rows: Any) -> tuple[Any, Array]:
    """Which of the ``rows`` of the plans end as usual, and their peaks."""
    plans, form, reduced = job
    parts = [rows[first : first + _AT_ONCE] for first in range(0, len(rows), _AT_ONCE)]
    found = np.concatenate([failure.fail(plans[part], form.row_size, reduced) for part in parts])
    ended = np.isin(found[:, failure.OUTCOME], ENDINGS[reduced > 0])
    sound = ended & (found[:, failure.DOUBT] == 0.0)
    if reduced and not ended.all():
        sound[~ended], found[~ended] = _run(Job(plans, form, 0), rows[~ended])
    return sound, found

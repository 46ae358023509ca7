"""The peaks of many cases that differ only in their numbers, with no Python for each case.

The model is validated and meshed by the ordinary code, with ``core.varying`` numbers. A case for
which that fails, or whose path is in any way unusual, is left to be run on its own.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.varying import Array, Pass, Varying
from ...fem import failure
from .. import direct
from ..column_mesh import ColumnMesh, column_mesh
from ..model import Model
from .keys import Table

TableOf = Callable[[dict[str, Any]], Table]
"""The table of a model, from a number for each of some names."""

# A pass costs as much as the Python of about this many single cases.
FEWEST = 8
_MOST_NUMBERS = 2_000_000
# The kernel returns after so many cases, so that Ctrl-C is heard.
_AT_ONCE = 100


class _Prepared(NamedTuple):
    model: Model
    built: ColumnMesh
    reduced: int


def _prepare(table_of: TableOf, columns: Mapping[str, Array], group: Any, cases: Pass) -> _Prepared:
    numbers = {name: Varying(values[group], cases) for name, values in columns.items()}
    model = Model.from_table(table_of(numbers))
    built = column_mesh(model)
    if not direct.is_direct(model, built):
        raise TypeError("the stages must be run one by one")
    return _Prepared(model, built, direct.reduction_of(model, built))


def is_quick(table_of: TableOf, columns: Mapping[str, Array]) -> bool:
    """Whether most of these cases can be run at once, and with a reduction."""
    count = len(next(iter(columns.values())))
    try:
        with np.errstate(all="ignore"):
            return _prepare(table_of, columns, slice(None), Pass(count)).reduced > 0
    except Exception:
        return False


def peaks(table_of: TableOf, columns: Mapping[str, Array], cases: Any) -> tuple[Any, Array]:
    """Those of ``cases`` (indices into ``columns``) that were run, and their ``failure`` peaks."""
    done, found = [np.zeros(0, int)], [np.zeros((0, failure.COLUMNS))]
    # The first pass is short, since it is not yet known how many numbers a case takes.
    waiting, most = [cases], 500
    while waiting:
        group = waiting.pop()
        if len(group) > most + FEWEST:
            waiting += group[most:], group[:most]
            continue
        if len(group) < FEWEST:
            continue
        agreed = Pass(len(group))
        try:
            with np.errstate(all="raise", under="ignore"):
                model, built, reduced = _prepare(table_of, columns, group, agreed)
                plans = direct.plans(model, built, True)
        except FloatingPointError:
            # It may have arisen in a case that had been set aside.
            if agreed.left < len(group):
                waiting.append(group[agreed.active])
        except Exception:
            pass  # Each of these cases will give its own reason.
        else:
            most = max(_MOST_NUMBERS // plans.shape[1], FEWEST)
            rows = np.flatnonzero(agreed.active) * (len(plans) > 1)
            sound, own = _run(built, plans, rows, reduced)
            done.append(group[agreed.active][sound])
            found.append(own[sound])
        waiting.append(group[~agreed.active])
    return np.concatenate(done), np.concatenate(found)


def _run(built: ColumnMesh, plans: Array, rows: Any, reduced: int) -> tuple[Any, Array]:
    """Which of the ``rows`` of ``plans`` end as usual, and their peaks."""
    parts = [rows[first : first + _AT_ONCE] for first in range(0, len(rows), _AT_ONCE)]
    found = np.concatenate([failure.fail(built.mesh, plans[part], reduced)[0] for part in parts])
    ended = np.isin(found[:, failure.OUTCOME], direct.ENDINGS[reduced > 0])
    sound = ended & (found[:, failure.DOUBT] == 0.0)
    if reduced and not ended.all():
        sound[~ended], found[~ended] = _run(built, plans, rows[~ended], 0)
    return sound, found

"""From the history of a column's mesh to the quantities that a reader asks for."""

from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.units import DISPLAY
from ..fem.history import Array, History
from ..fem.members import member_results, with_mirror_image
from ..fem.verdict import doubtful_peak, path_notes
from .column_mesh import ColumnMesh
from .doubts import doubts, origin_notes
from .jobs import form_of
from .long_term import sustained
from .model import Model
from .path_table import path_of

if TYPE_CHECKING:
    from ..fem.lapse import Lapse


class Record(NamedTuple):
    """A finished run. ``load`` is the axial load at each step, and ``peak`` a step."""

    model: Model
    built: ColumnMesh
    history: History
    load: Array
    peak: int
    lapse: "Lapse | None" = None


def details(record: Record, name: str) -> Any:
    """A result's ``path``, ``members``, ``sustained``, ``notes`` or ``warning``, on demand."""
    model, built, history, load, peak, lapse = record
    if name == "warning":
        return doubtful_peak(history, peak)
    if name == "sustained":
        middle = built.middle
        return lapse and sustained(lapse, history, load, middle, built.half)
    if name == "path":
        return path_of(form_of(built), built.column, history.rows, load, history.stage_ends)
    if name == "members":
        members = member_results(history)
        return (with_mirror_image(members[0], built.column.length),) if built.half else members
    length, notes = DISPLAY[model.units].length, doubts(model) + origin_notes(model)
    notes += filter(None, [doubtful_peak(history, peak)])
    notes += [note for fibres in built.mesh.sections for note in fibres.notes]
    if built.column.bow and not isinstance(built.column.bow, tuple):
        x, y = (part / length.factor + 0.0 for part in built.bow)
        notes.append(
            f"The bow was placed at x = {x:.4g} {length.label}, y = {y:.4g} {length.label}."
        )
    return (*dict.fromkeys(notes), *path_notes(history, length), *(lapse.notes() if lapse else ()))

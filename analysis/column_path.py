"""From the history of a column's mesh to the quantities that a reader asks for."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.units import DISPLAY
from ..fem.history import FACTOR, NEGATIVE, STRAIN, TIME, Array, History
from ..fem.members import about_global_axes, member_results, with_mirror_image
from ..fem.verdict import doubtful_peak, path_notes
from .column_mesh import ColumnMesh
from .doubts import doubts, origin_notes
from .ends import End
from .long_term import sustained
from .model import Model
from .result import Path

if TYPE_CHECKING:
    from ..fem.lapse import Lapse

_AT_ENDS = [
    f"{end}_{quantity}"
    for end in ("bottom", "top")
    for quantity in ("mx", "my", "restraint_mx", "restraint_my", "fx", "fy")
]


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
        return _path(record)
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


def _rise_of_load_point(end: End, rotations: Array) -> Array:
    """How far an end's rotations (steps, 3) lift the point at (ex, ey), by Rodrigues' formula."""
    cosine, sine = math.cos(end.rocker), math.sin(end.rocker)
    ex, ey = cosine * end.ex + sine * end.ey, cosine * end.ey - sine * end.ex
    across, along = np.dot([[ey, -ex, 0.0], [ex, ey, 0.0]], rotations.T)
    half = 0.5 * np.sqrt(np.square(rotations).sum(axis=1)) + 1e-300
    ratio = np.sin(half) / half
    return ratio * (np.cos(half) * across + 0.5 * ratio * rotations[:, 2] * along)


def _at_end(end: End, at: int, freedoms: Array, stations: Array, reactions: Array) -> list[Array]:
    """The quantities of ``_AT_ENDS``, then the load's travel, at the bottom (0) or top (-1)."""
    sign, forces, restraint = 1.0 + 2 * at, reactions[:, at], reactions[:, at, 3:]
    if end.rocker:
        restraint = about_global_axes(restraint, end.rocker)
    return [
        stations[:, at, at, 1],
        stations[:, at, at, 2],
        -sign * restraint[:, 0],
        sign * restraint[:, 1],
        forces[:, 0],
        forces[:, 1],
        sign * _rise_of_load_point(end, freedoms[:, at, 3:]),
    ]


def _path(record: Record) -> Path:
    built, history, load = record.built, record.history, record.load
    column, rows = built.column, history.rows
    freedoms, stations, reactions = history.freedoms, history.stations, history.reactions
    middle = built.middle
    shortening = freedoms[:, -1, 2] * (-2.0 if built.half else -1.0)
    bottom = _at_end(column.bottom, 0, freedoms, stations, reactions)
    # In a half model the top mirrors the bottom.
    top = bottom if built.half else _at_end(column.top, -1, freedoms, stations, reactions)
    values = {
        "load": load,
        "ux": freedoms[:, middle, 0],
        "uy": freedoms[:, middle, 1],
        "mx": stations[:, middle - 1, -1, 1],
        "my": stations[:, middle - 1, -1, 2],
        "top_ux": freedoms[:, 0 if built.half else -1, 0],
        "top_uy": freedoms[:, 0 if built.half else -1, 1],
        "shortening": shortening,
        "strain": rows[:, STRAIN],
        "time": rows[:, TIME],
        "factor": rows[:, FACTOR],
        "travel": shortening + bottom[-1] + top[-1],
    }
    values.update(zip(_AT_ENDS, bottom[:-1] + top[:-1], strict=True))
    # Adding zero turns -0.0 into 0.0.
    table = np.array(list(values.values())) + 0.0
    return Path(
        stage=history.stage + 1,
        unstable_modes=rows[:, NEGATIVE].astype(int),
        **dict(zip(values, table, strict=True)),
    )

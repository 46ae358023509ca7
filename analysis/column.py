"""A column: a section, a length, and how it is held."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from ..core.errors import InputError
from ..core.frozen import Frozen, python_only
from ..core.tracing import hypot
from ..core.units import LENGTH, Days, Rigidity, Size
from ..elements.sections.base import Section
from ..elements.sections.types import SectionInput
from ..fem.settings import Solver
from .ends import Brace, End, Segment
from .stages import Stage

if TYPE_CHECKING:
    from ..fem.modes import Buckling
    from .result import Result

# Heights closer than this share of the length are the same height.
SAME_HEIGHT = 1e-4
_PIN = End()


def _bow(value: Any, info: ValidationInfo) -> float | tuple[float, float]:
    if not isinstance(value, list | tuple):
        size = LENGTH.validate(value, info)
        if size < 0:
            raise ValueError(f"must be 0 or more, or [x, y] to give a direction; got {size:g} mm")
        return size
    if len(value) != 2:
        raise ValueError(f"must be one length or [x, y]; got {repr(value)[:80]}")
    return LENGTH.validate(value[0], info), LENGTH.validate(value[1], info)


Bow = Annotated[
    float | tuple[float, float],
    PlainValidator(_bow, json_schema_input_type=float | str | tuple[float | str, float | str]),
]


class ColumnTable(Frozen):
    """The ``column`` table of a model: all of a column but its section."""

    length: Annotated[Size, Field(ge=1, le=1e6)]
    age: Annotated[Days, Field(gt=0, le=1e6)] = 28.0
    """Of the concrete at the first stage, days."""
    bow: Bow = 0.0
    """The mid-height offset of a half sine: [x, y], or a size in the weakening direction."""
    bottom: End = _PIN
    top: End = _PIN
    plane: Literal["x", "y"] | None = None
    """Let the column deflect along this axis only."""
    braces: Annotated[tuple[Brace, ...], Field(max_length=100)] = ()
    segments: Annotated[tuple[Segment, ...], Field(max_length=100)] = ()
    elements: Annotated[int, Field(strict=True, ge=2, le=2000)] | None = None
    """At least this many. The default gives nearly every peak to 0.3 %."""
    hinge_length: Size | None = None
    """Over which softening localises. The default is the section's smaller outside size."""
    torsion: Rigidity | None = None
    """GJ. The default is the uncracked section's."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        length, bottom, top = self.length, self.bottom, self.top
        if (hypot(*self.bow) if isinstance(self.bow, tuple) else self.bow) > length / 20:
            raise InputError(f"must be within length/20, {length / 20:g} mm; got {self.bow}", "bow")
        if self.braces or self.segments:
            self._check_heights()
        if self.plane:
            self._check_plane()
        is_braced = top.ux == top.uy == "fixed"
        is_upright = bottom.rx not in ("free", 0) and bottom.ry not in ("free", 0)
        if not (bottom.ux == bottom.uy == "fixed" and (is_braced or is_upright)):
            self._check_held()
        return self

    def _check_heights(self) -> None:
        highest = self.length * (1 - SAME_HEIGHT)
        for i, brace in enumerate(self.braces):
            if not self.length * SAME_HEIGHT < brace.at < highest:
                rule = f"must lie between the ends, 0 and {self.length:g} mm"
                raise InputError(f"{rule}; got {brace.at:g} mm", f"braces[{i}].at")
        for i, segment in enumerate(self.segments):
            if segment.end > self.length * (1 + SAME_HEIGHT):
                rule = f"must be at most the length, {self.length:g} mm"
                raise InputError(f"{rule}; got {segment.end:g} mm", f"segments[{i}].end")
        for low, high in pairwise(sorted(self.segments, key=lambda segment: segment.start)):
            if high.start < low.end - self.length * SAME_HEIGHT:
                raise InputError(f"overlap from {high.start:g} to {low.end:g} mm", "segments")

    def _check_plane(self) -> None:
        across = "ey" if self.plane == "x" else "ex"
        problem = f'must be 0, since plane = "{self.plane}" allows no bending across it'
        for name, end in (("bottom", self.bottom), ("top", self.top)):
            for key in (across, "rocker"):
                if getattr(end, key):
                    raise InputError(problem, f"{name}.{key}")
        if isinstance(self.bow, tuple) and self.bow[self.plane == "x"]:
            raise InputError(f"its {across[1]} part {problem}", "bow")

    def _check_held(self) -> None:
        """Refuse a mechanism: the restraints must stop both shifts and both tilts."""
        rows = []
        places = [(0.0, self.bottom), (1.0, self.top)]
        for height, place in [*places, *((b.at / self.length, b) for b in self.braces)]:
            turn = getattr(place, "rocker", 0.0)
            cosine, sine = np.cos(turn), np.sin(turn)
            stops = {
                "ux": (1, height, 0, 0),
                "uy": (0, 0, 1, height),
                "rx": (0, sine, 0, -cosine),
                "ry": (0, cosine, 0, sine),
            }
            rows += [row for key, row in stops.items() if getattr(place, key) not in ("free", 0)]
        if self.plane:
            rows += np.eye(4)[slice(2, 4) if self.plane == "x" else slice(2)].tolist()
        _, sizes, motions = np.linalg.svd(np.array([*rows, *np.zeros((4, 4))]))
        if sizes[-1] < 1e-9:
            axis, turn = ("x", "ry") if np.abs(motions[-1]).argmax() < 2 else ("y", "rx")
            end = "top" if getattr(self.top, f"u{axis}") in ("free", 0) else "bottom"
            raise InputError(
                f"the column is a mechanism: nothing stops its {end} from moving along {axis}. "
                f"Hold u{axis} at two heights, or u{axis} at one and {turn} at an end",
                f"{end}.u{axis}",
            )


class Column(ColumnTable):
    """A column along z, from ``bottom`` to ``top``."""

    section: SectionInput

    @python_only
    def __init__(self, /, section: Section | Mapping[str, Any], **fields: Any) -> None:
        Frozen.__init__(self, section=section, **fields)

    def run(
        self,
        stages: Sequence[Stage | Mapping[str, Any]] | None = None,
        solver: Solver | Mapping[str, Any] | None = None,
        until: Literal["peak"] | None = None,
        fibres: bool = False,
    ) -> "Result":
        """Take the column through ``stages``, by default one ``Fail``. See ``Model.run``."""
        return self._model(stages, solver).run(until=until, fibres=fibres)

    def buckling(self, modes: int = 1) -> "Buckling":
        """The lowest elastic buckling loads, their modes and effective length factors."""
        return self._model(None, None).buckling(modes)

    def _model(self, stages: Any, solver: Any) -> Any:
        from .model import Model

        table = {key: getattr(self, key) for key in self.model_fields_set - {"section"}}
        given = {"stages": stages, "solver": solver}
        return Model(
            section=self.section,
            column=ColumnTable.model_construct(**table),
            **{key: value for key, value in given.items() if value is not None},
        )

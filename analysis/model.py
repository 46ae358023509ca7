"""A model file as an object: a column, its stages and the solver's limits."""

import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..core.errors import InputError
from ..core.frozen import Frozen
from ..core.units import Force
from ..elements.sections.types import SectionInput
from ..fem.settings import Hold, Solver
from .column import SAME_HEIGHT, Column, ColumnTable
from .stages import Fail, Stages

if TYPE_CHECKING:
    from ..fem.modes import Buckling
    from .result import Result

FORMAT = 1
USUAL_STAGES = (Fail(),)


class Measured(Frozen):
    """What a test gave, to be shown beside the prediction."""

    load: Annotated[Force, Field(gt=0)]


class Model(Frozen):
    """Everything that one analysis of a column needs. ``units`` are those that results show."""

    format: Literal[1] = 1
    title: Annotated[str, Field(max_length=1000)] = ""
    units: Literal["SI", "US"] = "SI"
    section: SectionInput
    column: ColumnTable
    stages: Stages = USUAL_STAGES
    solver: Solver = Solver()
    measured: Measured | None = None

    @classmethod
    def from_table(cls, table: Mapping[str, Any]) -> Self:
        """Build from a table shaped like a model file, with bare numbers in its ``units``."""
        if "section" not in table and table.keys() & {"model", "grid", "random", "table"}:
            raise InputError("this is a study: run it with `stanchion study` or `st.load_study`")
        version = table.get("format", FORMAT)
        if type(version) is int and version > FORMAT:
            rule = f"is {version}, but this stanchion reads format {FORMAT}: upgrade stanchion"
            raise InputError(rule, "format")
        return cls.from_dict(table)

    @classmethod
    def from_dict(cls, table: Mapping[str, Any], units: str = "SI") -> Self:
        """As for any input, but a table that names its ``units`` is read in them."""
        return super().from_dict(table, "US" if table.get("units") == "US" else units)

    def to_dict(self) -> dict[str, Any]:
        """The table that rebuilds this model. Its numbers are N and mm, so its units are SI."""
        return super().to_dict() | {"units": "SI"}

    def run(self, until: Literal["peak"] | None = None, fibres: bool = False) -> "Result":
        """Run the stages.

        ``until="peak"`` stops once the load cannot rise again. ``fibres`` keeps the stress of
        every fibre at every step. Ctrl-C raises ``Interrupted``, which holds the steps so far.
        """
        if until not in (None, "peak"):
            raise InputError(f'must be "peak" or None; got {repr(until)[:80]}', "until")
        return _running().run(self, until == "peak", fibres)

    def buckling(self, modes: int = 1) -> "Buckling":
        """The lowest elastic buckling loads, their modes and effective length factors."""
        from .column_buckling import buckling

        return buckling(self, modes)

    @model_validator(mode="after")
    def _check_stages(self) -> Self:
        column = self.column
        for i, stage in enumerate(() if self.stages is USUAL_STAGES else self.stages):
            if isinstance(stage, Hold):
                continue
            across = {
                "x": ("bottom_mx", "top_mx", "fy", "wy"),
                "y": ("bottom_my", "top_my", "fx", "wx"),
            }
            loads = [(f"stages[{i}].lateral[{j}]", w) for j, w in enumerate(stage.lateral or ())]
            for place, load in [(f"stages[{i}]", stage), *loads]:
                if (getattr(load, "at", None) or 0) > column.length * (1 + SAME_HEIGHT):
                    raise InputError(
                        f"must be at most the length, {column.length:g} mm", f"{place}.at"
                    )
                for key in across[column.plane] if column.plane else ():
                    if getattr(load, key, None):
                        rule = (
                            f'must be 0, since plane = "{column.plane}" allows no bending across it'
                        )
                        raise InputError(rule, f"{place}.{key}")
        return self


@functools.cache
def _running() -> Any:
    # It loads numba, and an import statement would take microseconds at every run.
    from . import running

    return running


def as_model(subject: Any) -> Model:
    """A model, or the model that a column runs by default."""
    if isinstance(subject, Column):
        return subject._model(None, None)
    if not isinstance(subject, Model):
        rule = "must be a Model, as from stanchion.load, or a Column"
        raise InputError(f"{rule}; got {type(subject).__name__}", "model")
    return subject

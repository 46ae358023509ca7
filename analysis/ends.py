"""The ends of a column, and what lies between them."""

from typing import Annotated, Any

from pydantic import Field, model_validator

from ..core.errors import InputError
from ..core.frozen import Frozen
from ..core.shortcut import only_explains
from ..core.units import Angle, Length, Size
from ..elements.sections.types import SectionInput
from ..fem.restraints import Rotation, Translation


class End(Frozen):
    """Where the axial load acts at one end, and how the end is held. The default is a pin.

    A restraint is "fixed", "free", a stiffness, ``[[movement, force], ...]`` or, for a rotation,
    adjoining beams. ``rocker`` turns the axes of ``rx`` and ``ry`` from x toward y.
    """

    ex: Length = 0.0
    ey: Length = 0.0
    ux: Translation = "fixed"
    uy: Translation = "fixed"
    rx: Rotation = "free"
    ry: Rotation = "free"
    rocker: Angle = 0.0

    @property
    def _is_pin(self) -> bool:
        return self.ux == self.uy == "fixed" and self.rx == self.ry == "free" and not self.rocker

    @model_validator(mode="before")
    @classmethod
    @only_explains
    def _refuse_a_word(cls, table: Any) -> Any:
        if isinstance(table, str):
            forms = '{} for a pin, or { rx = "fixed", ry = "fixed" } for a fixed end'
            raise ValueError(f"must be a table: {forms}; got {table[:80]!r}")
        return table


class Brace(Frozen):
    """A restraint at the height ``at``. The default holds it along both x and y."""

    at: Size
    ux: Translation = "fixed"
    uy: Translation = "fixed"
    rx: Rotation = "free"
    ry: Rotation = "free"


class Segment(Frozen):
    """A length of the column, between two heights, with a section of its own."""

    start: Annotated[Length, Field(ge=0)]
    end: Size
    section: SectionInput

    @model_validator(mode="after")
    def _check_order(self) -> "Segment":
        if self.end <= self.start:
            raise InputError(f"must be above start, {self.start:g} mm; got {self.end:g} mm", "end")
        return self

"""Local buckling of bars and tube walls, as a falling branch in compression."""

from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from ...core.errors import InputError
from ...core.frozen import Frozen
from ...core.tracing import sqrt
from ...core.units import Ratio, Stress, stress_between
from ..law import Strain

Slenderness = Annotated[Ratio, Field(ge=1, le=1000)]

_NEVER = 1e300


class Branch(NamedTuple):
    """From the strain ``onset``, stress falls at ``first`` for a strain ``span``, then ``second``.

    It stops at ``residual`` MPa or at a ``share`` of the stress at the onset, whichever is less.
    """

    onset: float = _NEVER
    first: float = 0.0
    span: float = _NEVER
    second: float = 0.0
    residual: float = _NEVER
    share: float = 1.0


class Buckling(Frozen):
    """Either a slenderness, or the onset ``strain``, falling ``slope`` and ``residual_stress``.

    ``bar`` is a bar's buckling length over its diameter. ``flat_wall`` and ``round_wall`` are the
    outside width or diameter of a filled tube over its wall.
    """

    bar: Annotated[Slenderness, Field(le=50)] | None = None
    flat_wall: Slenderness | None = None
    round_wall: Slenderness | None = None
    strain: Strain | None = None
    slope: Annotated[float, stress_between(0.0, 2e6)] | None = None
    residual_stress: Annotated[Stress, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.bar, self.flat_wall, self.round_wall, self.strain).count(None) != 3:
            raise InputError("needs exactly one of bar, flat_wall, round_wall and strain")
        for key in ("slope", "residual_stress"):
            if (getattr(self, key) is None) != (self.strain is None):
                raise InputError("must be given with `strain`, and only then", key)
        return self

    def _branch(self, fy: float, modulus: float) -> Branch:
        if self.bar:
            return _bar(self.bar, fy, modulus)
        if self.flat_wall:
            return _flat_wall(self.flat_wall, fy, modulus)
        if self.round_wall:
            return _round_wall(self.round_wall, fy, modulus)
        assert self.strain and self.slope is not None and self.residual_stress is not None
        return Branch(self.strain, self.slope, residual=self.residual_stress)


def _bar(slenderness: float, fy: float, modulus: float) -> Branch:
    """Dhakal and Maekawa (2002), for an elastic-plastic bar. Below 5 a bar does not buckle."""
    if slenderness < 5.0:
        return Branch()
    yield_strain, measure = fy / modulus, slenderness * sqrt(fy / 100.0)
    span = (max(55.0 - 2.3 * measure, 7.0) - 1.0) * yield_strain
    intermediate = max(0.75 * (1.1 - 0.016 * measure), 0.2) * fy
    return Branch(yield_strain, (fy - intermediate) / span, span, 0.02 * modulus, 0.2 * fy)


def _flat_wall(slenderness: float, fy: float, modulus: float) -> Branch:
    """For rectangular filled tubes, as in Denavit's OpenSees composite sections."""
    yield_strain = fy / modulus
    onset = 3.14 * (slenderness * sqrt(yield_strain)) ** -1.48 * yield_strain
    excess = max(slenderness * yield_strain - 0.08, 0.0)
    slope = max(3.22 * excess, 1.0 / 30.0) * modulus
    return Branch(onset, slope, residual=max(1.0 - 7.31 * excess, 0.0) * fy)


def _round_wall(slenderness: float, fy: float, modulus: float) -> Branch:
    """For round filled tubes, as in Denavit's OpenSees composite sections."""
    yield_strain = fy / modulus
    measure = slenderness * yield_strain
    onset = 0.2139 * measure**-1.413 * yield_strain
    return Branch(onset, modulus / 30.0, share=min(0.17 / measure, 1.0))

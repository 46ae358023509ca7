"""Concrete that rises along a parabola and falls along a line."""

import math
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from ...core.errors import InputError
from ...core.tracing import sqrt
from ...core.units import KSI, Ratio, Size, stress_between
from ..law import Curve, Strain, refuse
from .base import (
    ConcreteLaw,
    ConcreteModulus,
    Magnitude,
    PeakStrain,
    Strength,
    Tension,
    check_residual,
)

TieRatio = Annotated[Ratio, Field(ge=0, le=0.2)]

_PSI = KSI / 1000.0


def _parabola(strength: float, peak: float, onset: float, fall: float, residual: float) -> Curve:
    """The line starts at the strain ``onset`` and falls by ``fall`` MPa per unit strain."""
    modulus = 2.0 * strength / peak
    shape = (strength, 1.0 / peak, modulus, onset, fall, residual)
    softening = onset if fall > 0 and residual < strength else math.inf
    return Curve("parabola_linear", shape, modulus, modulus, strength, peak, softening)


def _fall(drop: float, onset: float, residual_strain: float) -> float:
    if residual_strain < 1.001 * onset:
        raise refuse("residual_strain", f"beyond peak_strain = {onset:g}", residual_strain)
    return drop / (residual_strain - onset)


class ParabolaLinear(ConcreteLaw):
    """A parabola to ``fc``, a line to ``residual_stress`` at ``residual_strain``, then flat."""

    law: Literal["parabola-linear"] = "parabola-linear"
    fc: Strength
    peak_strain: PeakStrain = 0.002
    residual_stress: Magnitude = 0.0
    residual_strain: Strain = 0.006

    def _curve(self) -> Curve:
        fc, peak, residual = self.fc, self.peak_strain, self.residual_stress
        check_residual(residual, fc)
        return _parabola(fc, peak, peak, _fall(fc - residual, peak, self.residual_strain), residual)


class Hognestad(ConcreteLaw):
    """A parabola to ``fc`` at 2 fc / E, then a line through 0.85 fc at a strain of 0.0038."""

    law: Literal["hognestad"] = "hognestad"
    fc: Strength
    E: ConcreteModulus
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        peak = 2.0 * self.fc / self.E
        if peak > 0.00379:
            rule = f"over {2 * self.fc / 0.00379:.0f} MPa, so that the peak comes before 0.0038"
            raise refuse("E", rule, self.E)
        check_residual(self.residual_stress, self.fc)
        fall = 0.15 * self.fc / (0.0038 - peak)
        return _parabola(self.fc, peak, peak, fall, self.residual_stress)


class KentPark(ConcreteLaw):
    """Kent and Park's curve, and with ties the modified one, as in Skrabek (1989), 2.13 to 2.17.

    ``tie_ratio`` is tie volume over core volume and ``core_width`` the outside width of the ties.
    With ``plateau`` the stress stays at its peak, as between the flanges of an encased shape.
    """

    law: Literal["kent-park"] = "kent-park"
    fc: Annotated[float, stress_between(7.0, 300.0)]
    E: ConcreteModulus | None = None
    tie_ratio: TieRatio = 0.0
    tie_fy: Annotated[float, stress_between(1.0, 3000.0)] | None = None
    core_width: Size | None = None
    tie_spacing: Size | None = None
    plateau: StrictBool = False

    def _curve(self) -> Curve:
        fc, gain, from_ties = self.fc, 1.0, 0.0
        peak = 2.0 * fc / self.E if self.E else 0.002
        if self.tie_ratio:
            gain += self.tie_ratio * self._needed("tie_fy") / fc
        elif "tie_ratio" not in self.model_fields_set and (self.tie_fy or self.tie_spacing):
            raise InputError("is required with the other keys of the ties", "tie_ratio")
        strength, onset = gain * fc, gain * peak
        if self.plateau:
            return _parabola(strength, onset, onset, 0.0, strength)
        if self.tie_ratio:
            proportion = self._needed("core_width") / self._needed("tie_spacing")
            from_ties = 0.75 * self.tie_ratio * sqrt(proportion)
        half_strength = (3.0 * _PSI + peak * fc) / (fc - 1000.0 * _PSI) + from_ties
        if half_strength <= onset:
            raise InputError(
                f"puts the peak, at {onset:.4g}, beyond the strain of half strength, "
                f"{half_strength:.4g}: the ties are outside the range of the law",
                "tie_fy",
            )
        fall = 0.5 * strength / (half_strength - onset)
        return _parabola(strength, onset, onset, fall, 0.2 * strength)

    def _needed(self, key: str) -> float:
        if (value := getattr(self, key)) is None:
            raise InputError("is required with `tie_ratio`", key)
        return value

    def _spalling(self) -> float | None:
        if self.spalling_strain or self.tie_ratio or self.plateau:
            return self.spalling_strain
        return max(0.004, 2.0 * self.fc / self.E) if self.E else 0.004


class Munoz(ConcreteLaw):
    """One of the three zones of Muñoz (1994), 3.10 to 3.21, with his tension unless ``ft`` is 0.

    He prints no ``residual_strain`` for the unconfined zone; 0.005 is fitted to his MC columns.
    """

    law: Literal["munoz"] = "munoz"
    fc: Strength
    zone: Literal["unconfined", "partial", "high"] = "unconfined"
    tie_ratio: TieRatio | None = None
    peak_strain: PeakStrain = 0.002
    residual_strain: Strain = 0.005
    tension: Tension = "munoz"

    def _curve(self) -> Curve:
        fc, peak = self.fc, self.peak_strain
        if self.zone == "high":
            return _parabola(fc, peak, peak, 0.0, fc)
        if self.zone == "unconfined":
            if self.tie_ratio and "zone" not in self.model_fields_set:
                raise InputError('is required with `tie_ratio`: "partial" is inside ties', "zone")
            return _parabola(fc, peak, peak, _fall(0.8 * fc, peak, self.residual_strain), 0.2 * fc)
        if self.tie_ratio is None:
            raise InputError('is required in the "partial" zone', "tie_ratio")
        onset = peak + math.cbrt(self.tie_ratio) / 24.5
        end = peak + math.cbrt(self.tie_ratio + 0.05) / 24.5
        return _parabola(fc, peak, onset, 0.8 * fc / (end - onset), 0.2 * fc)

    def _cracking(self, curve: Curve) -> tuple[float, float]:
        return 7.5 * sqrt(self.fc * _PSI) if self.ft is None else self.ft, 1000.0 * self.fc


class ParabolaRectangle(ConcreteLaw):
    """The design curve of EN 1992-1-1:2004, 3.17: ``fc`` is the stress on its plateau."""

    law: Literal["parabola-rectangle"] = "parabola-rectangle"
    fc: Strength
    peak_strain: PeakStrain = 0.002
    exponent: Annotated[Ratio, Field(ge=1, le=4)] = 2.0

    def _curve(self) -> Curve:
        fc, peak, n = self.fc, self.peak_strain, self.exponent
        if n == 2.0:
            return _parabola(fc, peak, peak, 0.0, fc)
        modulus = n * fc / peak
        return Curve("parabola_rectangle", (fc, 1.0 / peak, n), modulus, modulus, fc, peak)

"""Concrete with one smooth formula through the peak: the families of Popovics and Sargin."""

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ...core.tracing import sqrt
from ...core.units import Ratio
from ..confinement import LARGEST_PRESSURE_RATIO, mander_peak_strain, mander_strength
from ..law import Curve, refuse
from .base import ConcreteLaw, ConcreteModulus, Magnitude, PeakStrain, Strength, check_residual


def stiffness_ratio(strength: float, modulus: float, peak: float) -> float:
    """The initial modulus over the secant modulus at the peak, which must exceed 1."""
    ratio = modulus * peak / strength
    if ratio < 1.001:
        raise refuse("peak_strain", f"over fc / E = {strength / modulus:.4g}", peak)
    return ratio


def popovics_curve(
    strength: float, modulus: float, peak: float, decay: float = 1.0, residual: float = 0.0
) -> Curve:
    """Popovics's curve, whose exponent is multiplied by ``decay`` beyond the peak."""
    ratio = stiffness_ratio(strength, modulus, peak)
    check_residual(residual, strength)
    r = ratio / (ratio - 1.0)
    shape = (strength * r, 1.0 / peak, r, r * decay, residual)
    softening = peak if residual < strength else math.inf
    return Curve("popovics", shape, modulus, modulus, strength, peak, softening)


def _sargin_curve(strength: float, modulus: float, peak: float, w: float, residual: float) -> Curve:
    v = stiffness_ratio(strength, modulus, peak)
    check_residual(residual, strength)
    steepest = modulus * _steepest_sargin_slope(v, w) / v
    # The slope is (1 - x) (V + (V + 2 W - 2) x) fc / peak over the square of the denominator.
    slope = (modulus, (v + 2.0 * w - 2.0) * strength / peak**2)
    shape = (strength, 1.0 / peak, residual, v / peak, (w - 1.0) / peak**2, *slope)
    softening = peak if residual < strength else math.inf
    return Curve("sargin", shape, modulus, steepest, strength, peak, softening)


def _steepest_sargin_slope(v: float, w: float) -> float:
    """In units of fc over the peak strain. The curve starts convex if W > (V - 1)²."""
    excess = 1.0 - (v - 1.0) ** 2 / w if w else 0.0
    if excess <= 0.0:
        return v
    # Newton's method on the cubic whose root is the point of inflection.
    c, x, step = v + 2.0 * w - 2.0, 0.0, 1.0
    while abs(step) > 1e-6:
        cubic = excess - x * (3.0 * v + x * (3.0 * (w - 1.0) - c * x))
        step = cubic / (3.0 * v + x * (6.0 * (w - 1.0) - 3.0 * c * x))
        x += step
    return (1.0 - x) * (v + c * x) / (1.0 + (v - 2.0) * x + w * x * x) ** 2


class Popovics(ConcreteLaw):
    """σ = fc r x / (r - 1 + xʳ), x = ε / peak_strain, r = E / (E - fc / peak_strain).

    ``decay`` is Thorenfeldt's factor on the exponent beyond the peak.
    """

    law: Literal["popovics"] = "popovics"
    fc: Strength
    E: ConcreteModulus
    peak_strain: PeakStrain = 0.002
    decay: Annotated[Ratio, Field(ge=1, le=10)] = 1.0
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        return popovics_curve(self.fc, self.E, self.peak_strain, self.decay, self.residual_stress)


def _pair(value: Any) -> Any:
    is_sequence = isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
    return value if is_sequence else (value, value)


class Mander(ConcreteLaw):
    """Popovics's curve for concrete under an effective lateral ``pressure``, or two unequal ones.

    ``fc`` and ``peak_strain`` are the unconfined values. ``E`` is 5000 √fc MPa unless given.
    """

    law: Literal["mander"] = "mander"
    fc: Strength
    pressure: Annotated[tuple[Magnitude, Magnitude], BeforeValidator(_pair)]
    E: ConcreteModulus | None = None
    peak_strain: PeakStrain = 0.002
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        fc, modulus = self.fc, self.E or 5000.0 * sqrt(self.fc)
        if max(self.pressure) > LARGEST_PRESSURE_RATIO * fc:
            rule = f"at most {LARGEST_PRESSURE_RATIO * fc:g} MPa for this fc"
            raise refuse("pressure", rule, max(self.pressure))
        stiffness_ratio(fc, modulus, self.peak_strain)
        strength = mander_strength(fc, *self.pressure)
        peak = mander_peak_strain(fc, strength, self.peak_strain)
        return popovics_curve(strength, modulus, peak, residual=self.residual_stress)


class SakinoSun(ConcreteLaw):
    """σ / fc = (V x + (W - 1) x²) / (1 + (V - 2) x + W x²), V = E peak_strain / fc."""

    law: Literal["sakino-sun"] = "sakino-sun"
    fc: Strength
    E: ConcreteModulus
    peak_strain: PeakStrain
    W: Annotated[Ratio, Field(ge=0, le=100)]
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        return _sargin_curve(self.fc, self.E, self.peak_strain, self.W, self.residual_stress)


class DesayiKrishnan(ConcreteLaw):
    """σ = 2 fc x / (1 + x²), x = ε / peak_strain."""

    law: Literal["desayi-krishnan"] = "desayi-krishnan"
    fc: Strength
    peak_strain: PeakStrain = 0.002
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        fc, peak = self.fc, self.peak_strain
        return _sargin_curve(fc, 2.0 * fc / peak, peak, 1.0, self.residual_stress)


class Eurocode2(ConcreteLaw):
    """The curve for nonlinear analysis of EN 1992-1-1:2004, 3.14, with ``fc`` as fcm.

    ``E`` is the secant modulus Ecm, so the initial slope is 1.05 E. It and ``peak_strain`` follow
    Table 3.1 unless given. The curve runs on beyond εcu1 unless ``spalling_strain`` ends it.
    """

    law: Literal["eurocode-2"] = "eurocode-2"
    fc: Strength
    E: ConcreteModulus | None = None
    peak_strain: PeakStrain | None = None
    residual_stress: Magnitude = 0.0

    def _curve(self) -> Curve:
        modulus = 1.05 * (self.E or 22_000.0 * (self.fc / 10.0) ** 0.3)
        peak = self.peak_strain or min(0.7 * self.fc**0.31, 2.8) / 1000.0
        return _sargin_curve(self.fc, modulus, peak, 0.0, self.residual_stress)

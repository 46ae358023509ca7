"""The curves of steel."""

from typing import Annotated, Literal

from pydantic import Field

from ...core.errors import InputError
from ...core.units import Ratio, stress_between
from ..confinement import hoop_yield_factors
from ..law import CompiledLaw, Curve, Strain, kernel_address, refuse, unloading_parameters
from ..segments import Points, material_curve
from .base import Hardening, SteelLaw, SteelModulus, YieldStress

_PROOF_STRAIN = 0.002


class Bilinear(SteelLaw):
    """Elastic-plastic, with linear kinematic ``hardening`` given as a fraction of ``E``."""

    law: Literal["bilinear"] = "bilinear"
    fy: YieldStress
    E: SteelModulus = 200_000.0
    hardening: Hardening = 0.0

    def _curve(self) -> Curve:
        fy, modulus, hardening = self.fy, self.E, self.hardening
        lines = (2.0, 0.0, 0.0, modulus, fy / modulus, (1.0 - hardening) * fy, hardening * modulus)
        return Curve("segments", lines, modulus, modulus, fy, fy / modulus)

    def _compiled(self) -> CompiledLaw:
        if self.buckling:
            return super()._compiled()
        squash, stretch = hoop_yield_factors((self.hoop_stress or 0.0) / self.fy)
        half = 0.5 * (1.0 - self.hardening) * self.fy
        bounds = (self.hardening * self.E, half * (squash - stretch), half * (squash + stretch))
        parameters = unloading_parameters(self.E, self.unloading) + bounds
        address = kernel_address("basic", "bilinear")
        return CompiledLaw(address, parameters, 1, self.E, squash * self.fy / self.E)


class Plateau(SteelLaw):
    """Elastic, flat to ``hardening_strain``, then a parabola that levels out at ``fu``.

    Give the parabola's first slope, ``hardening_modulus``, or its end, ``ultimate_strain``.
    """

    law: Literal["plateau"] = "plateau"
    fy: YieldStress
    fu: YieldStress
    hardening_strain: Strain
    hardening_modulus: Annotated[float, stress_between(1.0, 2e6)] | None = None
    ultimate_strain: Strain | None = None
    E: SteelModulus = 200_000.0

    def _curve(self) -> Curve:
        fy, modulus, onset, rise = self.fy, self.E, self.hardening_strain, self.fu - self.fy
        if rise < 0:
            raise refuse("fu", f"at least fy = {fy:g} MPa", self.fu)
        if onset < fy / modulus:
            raise refuse("hardening_strain", f"at least fy / E = {fy / modulus:.4g}", onset)
        if self.hardening_modulus and not self.ultimate_strain:
            if self.hardening_modulus > modulus:
                raise refuse("hardening_modulus", "at most E", self.hardening_modulus)
            span = 2.0 * rise / self.hardening_modulus
        elif self.ultimate_strain and not self.hardening_modulus:
            span = self.ultimate_strain - onset
            if span <= 2.0 * rise / modulus:
                rule = f"over {onset + 2.0 * rise / modulus:.4g}, or hardening is steeper than E"
                raise refuse("ultimate_strain", rule, self.ultimate_strain)
        else:
            raise InputError("needs exactly one of hardening_modulus and ultimate_strain")
        shape = (modulus, fy, onset, span, rise / span**2 if rise else 0.0)
        return Curve("plateau", shape, modulus, modulus, fy, fy / modulus)


class Rounded(SteelLaw):
    """Cold-formed steel: a knee from ``proportional_limit`` × fy to the 0.2 % proof stress ``fy``.

    The knee is a parabolic arc, tangent to the elastic line and to the line of ``hardening``.
    """

    law: Literal["rounded"] = "rounded"
    fy: YieldStress
    E: SteelModulus = 200_000.0
    hardening: Hardening = 0.0
    proportional_limit: Annotated[Ratio, Field(ge=0, le=0.99)] = 0.75

    def _curve(self) -> Curve:
        fy, modulus, hardening = self.fy, self.E, self.hardening
        start, end = self.proportional_limit * fy / modulus, fy / modulus + _PROOF_STRAIN
        span, rise = end - start, fy - modulus * start
        chord = rise / (span * modulus)
        if hardening > 0.99 * chord:
            raise refuse("hardening", f"below the knee's mean slope, {chord:.3g} of E", hardening)
        to_corner = span * (chord - hardening) / (1.0 - hardening)
        lift = modulus * to_corner
        shape = (modulus, start, span, span - 2.0 * to_corner, to_corner, rise - 2.0 * lift, lift)
        return Curve("rounded", shape, modulus, modulus, fy, fy / modulus)


class TabulatedSteel(SteelLaw):
    """Lines from the origin through [strain, stress] ``points``, then flat; alike in tension.

    Its yield stress, for hoop stress, buckling and design rules, is the 0.2 % proof stress.
    """

    law: Literal["tabulated"] = "tabulated"
    points: Points

    def _curve(self) -> Curve:
        curve = material_curve(self.points, strongest=3000.0)
        modulus, lines = curve.modulus, curve.shape
        proof = curve.strength
        for intercept, slope, end in zip(lines[2::3], lines[3::3], lines[4::3], strict=False):
            if intercept + slope * end <= modulus * (end - _PROOF_STRAIN):
                strain = (intercept + modulus * _PROOF_STRAIN) / (modulus - slope)
                proof = intercept + slope * strain
                break
        # A table that has already fallen by then yields at its peak.
        proof = (
            curve.strength if curve.softening_strain < proof / modulus + _PROOF_STRAIN else proof
        )
        return curve._replace(strength=proof, limit_strain=proof / modulus)

"""The one place where ``{ fc }`` and ``{ fy }`` become laws, confinement and residual stress.

A material that is already a law passes through unchanged. A section asks for default confinement
only if the user has given neither a law, nor ``zones``, nor ``confinement``. Each choice comes
with a sentence for the result's notes. docs/theory/defaults.md gives the sources and the evidence.
"""

from typing import Any, NamedTuple

from ...core.tracing import sqrt
from ...materials.concrete.smooth import SakinoSun
from ...materials.confinement import mander_strength, tube_pressure
from ...materials.inputs import Concrete, Steel
from ...materials.law import Law
from ...materials.steel.buckling import Buckling
from ...materials.steel.laws import Bilinear, Rounded
from ..fibres import Service
from .confinement import Cage
from .dimensions import Dimensions
from .residual import ResidualInput


class Calibration(NamedTuple):
    """The constants that are ours rather than a source's: see benchmarks/choose_defaults.py."""

    in_place: float = 0.95
    """Multiplies Mirza's in-place strength."""
    recovery: float = 0.05
    """The pressure over f'c at which a tied core has regained its cylinder strength."""
    round_gain: float = 4.0
    flat_gain: float = 0.4
    """A stub's core gains this many times t fy / (D - 2 t), at f'c = 40 and fy = 350 MPa."""
    brittleness: float = 1 / 3
    """Stronger materials gain less: that number varies as f'c fy to minus this power."""
    fade_slenderness: float = 20.0
    fade_eccentricity: float = 0.4
    """The L / D and the e / D at which a tube no longer strengthens its core."""


CALIBRATION = Calibration()

# Where the encased tests end, at 66 MPa.
_LEAST_SHARE = 0.75
_HARDENING = 0.01
# Hardening is lessened if it would reach a given fu before this strain.
_UNIFORM_ELONGATION = 0.1
_SPALLING = 0.0035, 0.002
_TENSION_STIFFENING = 0.002
# Sakino et al. (2004): hoop tension over fy, and strength gained over pressure.
_HOOP, _RICHART = 0.19, 4.1


class TiedConcrete(NamedTuple):
    """The concrete of a reinforced or encased section. A zone with None joins the one around it."""

    cover: Law
    core: Law | None = None
    inner: Law | None = None
    notes: tuple[str, ...] = ()
    to_centreline: bool = False
    """Whether the core ends at the ties' centreline rather than at their outer face."""
    straight: bool = False
    """Whether the inner zone reaches the flange tips rather than ending at the parabola."""


class FilledTube(NamedTuple):
    """The laws of a filled tube. ``flanges`` are the walls along x, or all of a round wall."""

    core: Law
    flanges: Law
    webs: Law
    notes: tuple[str, ...] = ()


def in_place_share(fc: float) -> float:
    """Strength in a member over cylinder strength, after Mirza et al. (1979)."""
    return max(CALIBRATION.in_place * min(0.675 + 7.58 / fc, 1.15), _LEAST_SHARE)


def sealed_share(size: float) -> float:
    """The same for concrete sealed in a rectangular tube of ``size`` mm: Sakino et al. (2004)."""
    return min(max(1.67 * size**-0.112, 0.85), 1.0)


def concrete(material: Concrete | Law, encasing: bool = False, spalls: bool = True) -> Law:
    """The law of unconfined concrete. That which is ``encasing`` an I-shape carries tension."""
    if isinstance(material, Law):
        return material
    keys = _curve(material, in_place_share(material.fc), encasing=encasing)
    if spalls:
        onset, ramp = _SPALLING
        keys |= {"spalling_strain": max(onset, keys["peak_strain"]), "spalling_ramp": ramp}
    return SakinoSun(**keys)


def concrete_notes(material: Concrete | Law) -> tuple[str, ...]:
    """What ``concrete`` picks beyond the law itself."""
    return () if isinstance(material, Law) else (_share_note(in_place_share(material.fc)),)


def steel(material: Steel | Law) -> Law:
    """The law of a steel shape or of bars."""
    return material if isinstance(material, Law) else Bilinear(**_steel_keys(material))


def residual_stress(size: Dimensions) -> tuple[ResidualInput, tuple[str, ...]]:
    """The residual stress of a shape whose user named no law and no pattern, and its note."""
    return "none", ("The steel shape has no residual stress.",)


def tied(material: Concrete, cage: Cage | None, encasing: bool) -> TiedConcrete:
    """The concrete of a reinforced section, or of one that is ``encasing`` an I-shape."""
    share, notes = in_place_share(material.fc), concrete_notes(material)
    gain = pressure = 0.0
    if cage is not None and cage.fy is None:
        notes += ("The core is unconfined, since the ties have no yield stress.",)
    elif cage is not None:
        first, second = (min(each, share * material.fc) for each in cage.pressures())
        pressure = sqrt(first * second)
        share += max(1 - share, 0) * min(pressure / material.fc / CALIBRATION.recovery, 1)
        gain = max(mander_strength(share * material.fc, first, second) - share * material.fc, 0)
        notes += (f"The ties confine the core with {pressure:.3g} MPa.",)
    keys, inner = _curve(material, share, gain, pressure, encasing), None
    core = SakinoSun(**keys) if cage is not None and cage.fy is not None else None
    if encasing:
        inner = SakinoSun(**keys | {"residual_stress": keys["fc"]})
        notes += ("The concrete between the flanges keeps its strength beyond the peak.",)
    return TiedConcrete(concrete(material, encasing), core, inner, notes, to_centreline=True)


def filled(
    core: Concrete | Law, wall: Steel | Law, tube: Dimensions, confined: bool, service: Service
) -> FilledTube:
    """The laws of a filled tube. ``confined`` is false if the user has ruled confinement out."""
    is_round, notes = tube.type == "pipe", tuple[str, ...]()
    hoop = gain = restraint = 0.0
    if confined and isinstance(core, Concrete) and isinstance(wall, Steel):
        hoop, gain, restraint = _tube_confinement(core.fc, wall.fy, tube, service)
        notes += (_confinement_note(hoop, gain, service),)
    elif confined and (isinstance(core, Concrete) or isinstance(wall, Steel)):
        notes += ("The tube leaves the core unconfined, since one of them has a law of its own.",)
    if isinstance(core, Concrete):
        share = 1.0 if is_round else sealed_share(min(tube.width, tube.depth))
        notes = (_share_note(share), *notes)
        core = SakinoSun(**_curve(core, share, gain, restraint))
    if isinstance(wall, Law):
        return FilledTube(core, wall, wall, notes)
    keys = _steel_keys(wall)
    notes += ("The tube yields gradually, hardens, and loses strength when it buckles locally.",)
    if is_round:
        buckling = Buckling(round_wall=min(tube.width / tube.web, 1000.0))
        law = Rounded(**keys, hoop_stress=hoop or None, buckling=buckling)
        return FilledTube(core, law, law, notes)
    flanges = webs = Rounded(**keys, buckling=_flat_wall(tube.width / tube.web, wall))
    if tube.depth != tube.width:
        webs = Rounded(**keys, buckling=_flat_wall(tube.depth / tube.web, wall))
    return FilledTube(core, flanges, webs, notes)


def _tube_confinement(
    fc: float, fy: float, tube: Dimensions, service: Service
) -> tuple[float, float, float]:
    """Hoop tension, the core's gain in strength, and the pressure that makes it ductile."""
    size, side, t = min(tube.width, tube.depth), max(tube.width, tube.depth), tube.web
    # A bare section may be bent, and a stub's gain would overstate its moments by up to a half.
    fade = 1.0 if service.length else 0.0
    fade *= max(1 - service.length / size / CALIBRATION.fade_slenderness, 0.0)
    fade *= max(1 - service.eccentricity / size / CALIBRATION.fade_eccentricity, 0.0)
    gain = fade * (40 / fc * 350 / fy) ** CALIBRATION.brittleness * t * fy / (side - 2 * t)
    if tube.type == "pipe":
        return fade * _HOOP * fy, CALIBRATION.round_gain * gain, tube_pressure(_HOOP * fy, size, t)
    restraint = 23 / _RICHART * 2 * t**2 * (side - t) * fy / (side - 2 * t) ** 3
    return 0.0, CALIBRATION.flat_gain * gain, restraint


def _flat_wall(slenderness: float, wall: Steel) -> Buckling:
    """The falling branch of Sakino et al. (2004), moved 0.2 % on for a rounded curve."""
    yield_strain = wall.fy / wall.E
    measure = slenderness * sqrt(yield_strain)
    stocky = min(measure, 1.54)
    # Their onset jumps to the yield strain at 1.54; here it gets there at 2.03, their next bound.
    reach = min(max((2.03 - measure) / (2.03 - 1.54), 0.0), 1.0)
    onset = 1 + reach * (6.06 / stocky**2 - 0.801 / stocky + 0.1)
    left = min(max(1.19 - 0.207 * measure, 0.2), 0.99)
    return Buckling(
        strain=min(onset * yield_strain + 0.002, 0.5),
        slope=(1 - left) * wall.E / 3.59,
        residual_stress=left * wall.fy,
    )


def _steel_keys(material: Steel) -> dict[str, Any]:
    # A very stiff or weak steel's rounded knee is flatter than the usual hardening.
    hardening = min(_HARDENING, 0.2 * material.fy / (0.25 * material.fy + 0.002 * material.E))
    if material.fu is not None:
        hardening = min(hardening, (material.fu - material.fy) / _UNIFORM_ELONGATION / material.E)
    return {"fy": material.fy, "E": material.E, "hardening": hardening}


def _curve(
    material: Concrete,
    share: float,
    gain: float = 0.0,
    restraint: float = 0.0,
    encasing: bool = False,
) -> dict[str, Any]:
    """The keys of concrete that is ``gain`` stronger, and ductile under ``restraint``, in MPa."""
    fc = max(share * material.fc, 1.0)
    modulus = material.modulus
    # EN 1992-1-1:2004, Table 3.1.
    peak = material.peak_strain or max(min(0.7 * fc**0.31, 2.8) / 1000, 1.15 * fc / modulus)
    gain = min(gain, 4 * fc, 300 - fc)
    peak = min(peak, 0.05)
    modulus = max(modulus, 1.002 * fc / peak)
    ductility = max(1.5 - 0.0171 * fc, 0.3) + 2.39 * sqrt(_RICHART / 23 * restraint)
    confined_peak = min(peak * (1 + 4.7 * gain / fc), 0.05)
    keys = {
        "fc": fc + gain,
        "E": max(modulus, 1.002 * (fc + gain) / confined_peak),
        "peak_strain": confined_peak,
        "W": min(ductility, 100.0),
        "residual_stress": 0.1 * fc,
        "ft": material.ft and min(material.ft, fc),
    }
    if encasing and material.ft is None:
        ft = 0.62 * sqrt(fc)
        keys |= {"ft": ft, "tension_strain": max(_TENSION_STIFFENING, 2 * ft / modulus)}
    return keys


def _share_note(share: float) -> str:
    return f"The concrete in the member has {100 * share:.3g} % of its cylinder strength."


def _confinement_note(hoop: float, gain: float, service: Service) -> str:
    if not service.length:
        return "The tube makes the core ductile. A concentric stub's is also stronger: see service."
    if not gain:
        return "At this slenderness and eccentricity the tube makes the core ductile, not stronger."
    tension = f", with a hoop tension of {hoop:.3g} MPa" if hoop else ""
    return f"The tube makes the core ductile and {gain:.3g} MPa stronger{tension}."

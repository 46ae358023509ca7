"""How ties and tubes strengthen the concrete inside them. Stresses are MPa and lengths mm."""

import math

from ..core.tracing import exp, sqrt

LARGEST_PRESSURE_RATIO = 1.0
"""Of pressure to fc. Mander's chart ends at 0.3; his formula is still rising at 1."""


def mander_strength(fc: float, first: float, second: float) -> float:
    """Confined strength under two effective lateral pressures (Mander, Priestley and Park 1988).

    For equal pressures it is his closed form. For unequal ones, the gain is that of their mean,
    reduced as in Chang and Mander's (1994) fit to the five-parameter failure surface.
    """
    mean = (first + second) / (2.0 * fc)
    if mean == 0.0:
        return fc
    gain = 2.254 * (sqrt(1.0 + 7.94 * mean) - 1.0) - 2.0 * mean
    if first != second:
        ratio = min(first, second) / max(first, second)
        gain *= _chang_mander_gain(mean, ratio) / _chang_mander_gain(mean, 1.0)
    return fc * (1.0 + gain)


def _chang_mander_gain(mean: float, ratio: float) -> float:
    a = 6.8886 - (0.6069 + 17.275 * ratio) * exp(-4.989 * ratio)
    b = 4.5 / (5.0 / a * (0.9849 - 0.6306 * exp(-3.8939 * ratio)) - 0.1) - 5.0
    return a * mean * (0.1 + 0.9 / (1.0 + b * mean))


def mander_peak_strain(fc: float, confined: float, peak_strain: float) -> float:
    """The strain at the ``confined`` strength, from the unconfined ``peak_strain``."""
    return peak_strain * (1.0 + 5.0 * (confined / fc - 1.0))


def rectangular_tie_pressures(
    *,
    core_width: float,
    core_depth: float,
    leg_area_x: float,
    leg_area_y: float,
    spacing: float,
    tie_diameter: float,
    fy: float,
    gaps_squared: float,
    bar_area: float,
) -> tuple[float, float]:
    """Mander's effective pressures along x and y on a core measured to the ties' centre lines.

    ``leg_area_x`` is that of all legs along x. ``gaps_squared`` sums the squares of the clear gaps
    between neighbouring restrained bars. ``bar_area`` is that of all longitudinal bars.
    """
    core, clear = core_width * core_depth, spacing - tie_diameter
    in_plan = max(1.0 - gaps_squared / (6.0 * core), 0.0)
    along = max(1.0 - clear / (2.0 * core_width), 0.0) * max(1.0 - clear / (2.0 * core_depth), 0.0)
    effective = min(in_plan * along / (1.0 - bar_area / core), 1.0) * fy / spacing
    return effective * leg_area_x / core_depth, effective * leg_area_y / core_width


def round_tie_pressure(
    *,
    core_diameter: float,
    tie_area: float,
    spacing: float,
    tie_diameter: float,
    fy: float,
    bar_area: float,
    spiral: bool,
) -> float:
    """Mander's effective pressure on a round core measured to the centre line of its ties."""
    arching = max(1.0 - (spacing - tie_diameter) / (2.0 * core_diameter), 0.0)
    concrete_share = 1.0 - bar_area / (math.pi * core_diameter**2 / 4.0)
    effectiveness = min((arching if spiral else arching**2) / concrete_share, 1.0)
    return effectiveness * 2.0 * tie_area * fy / (core_diameter * spacing)


def tube_pressure(hoop_stress: float, diameter: float, wall: float) -> float:
    """The pressure on the core that balances hoop tension in a round tube."""
    return 2.0 * wall * hoop_stress / (diameter - 2.0 * wall)


def hoop_yield_factors(hoop_ratio: float) -> tuple[float, float]:
    """Axial yield in compression and in tension over fy, by von Mises, at hoop tension over fy."""
    if not hoop_ratio:
        return 1.0, 1.0
    root = sqrt(1.0 - 0.75 * hoop_ratio**2)
    return root - hoop_ratio / 2.0, root + hoop_ratio / 2.0

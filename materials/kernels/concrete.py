"""The loop of every concrete law: a curve, spalling, cracking, and unloading."""

from ...core.jit import Pointer, inline, pointer
from ...core.lanes import WIDTH, load, spread, store
from . import curves
from .elementwise import Lanes, maximum, minimum, read, where, write

# ``kernel_address`` compiles the loop once for each curve, with this name rebound.
curve = curves.parabola_linear


@inline
def _tension(rule: Pointer, opening: Lanes, lost: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """Tension, its slope, and the modulus lost so far. A crack closes along the secant."""
    modulus, intercept, fall, residual, slack = rule[0], rule[1], rule[2], rule[3], rule[4]
    secant, line = modulus - lost, intercept - fall * opening
    trial, bound = secant * opening, maximum(line, residual)
    cracking = bound <= trial + slack
    slope = where(cracking, where(line > residual, -fall, 0.0), secant)
    lost = maximum(lost, modulus - bound / maximum(opening, 1e-12))
    return minimum(trial, bound), slope, lost


def concrete(
    parameters: Pointer,
    count: int,
    strain: Pointer,
    old: Pointer,
    new: Pointer,
    stress: Pointer,
    tangent: Pointer,
) -> None:
    """History: the plastic strain, from which cracks open; with tension, also the modulus lost."""
    modulus, compliance, memory, slack = parameters[0], parameters[1], parameters[2], parameters[3]
    spalled, per_ramp = parameters[4], parameters[5]
    tension, shape = pointer(parameters, 6), pointer(parameters, 11)
    done = 0
    if not (per_ramp > 0.0 or tension[0] > 0.0):
        # Without spalling, tension and part vectors, a loop of its own takes a third less time.
        done = count - count % WIDTH
        for i in range(0, done, WIDTH):
            total, plastic = load(strain, i), load(old, i)
            envelope, slope = curve(shape, maximum(total, 0.0))
            trial = modulus * (total - plastic)
            slope = where(envelope <= trial + slack, slope, modulus)
            store(stress, i, maximum(minimum(envelope, trial), 0.0))
            store(tangent, i, where(trial >= 0.0, slope, 0.0))
            store(new, i, memory * maximum(plastic, total - envelope * compliance))
    for i in range(done, count, WIDTH):
        left = count - i
        total, plastic = read(strain, i, left), read(old, i, left)
        envelope, slope = curve(shape, maximum(total, 0.0))

        intact = spread(1.0)
        if per_ramp > 0.0:
            ramp = (spalled - total) * per_ramp
            intact = minimum(maximum(ramp, 0.0), 1.0)
            slope = slope * intact - where((ramp > 0.0) & (ramp < 1.0), envelope * per_ramp, 0.0)
            envelope = envelope * intact

        trial = modulus * (total - plastic)
        closed = trial >= 0.0
        slope = where(envelope <= trial + slack, slope, modulus)
        pull, pull_slope = spread(0.0), spread(0.0)
        if tension[0] > 0.0:
            opening = maximum(plastic - total, 0.0)
            pull, pull_slope, lost = _tension(tension, opening, read(old, count + i, left))
            # What has spalled carries no tension either. Even a law that retraces keeps its cracks:
            # if they healed, a path could open and close them in turn for ever.
            write(new, count + i, left, maximum(lost, memory * tension[0] * (1.0 - intact)))

        write(stress, i, left, where(closed, minimum(envelope, trial), -pull))
        write(tangent, i, left, where(closed, slope, pull_slope))
        write(new, i, left, memory * maximum(plastic, total - envelope * compliance))

"""Seeded random columns, as model tables.

Every type of section, default and explicit laws, f'c from 20 to 100 MPa, L/h from 2 to 50, e/h
from 0 to 2 at any angle, end ratios from -1 to 1, and pinned, restrained and sway ends. Exact
values (no eccentricity, an axis, equal ends, double curvature, a square) are drawn often, since
that is where paths branch.
"""

import math
import random

SECTION_TYPES = ("rc", "rc-round", "encased", "filled-rect", "filled-round", "steel", "custom")


def _concrete(draw, explicit):
    fc = draw.uniform(20, 100)
    if not explicit:
        return {"fc": fc}
    modulus = 3320 * math.sqrt(fc) + 6900
    law = draw.choice(
        [
            {"law": "parabola-linear", "residual_stress": draw.choice([0, 0.2, 1]) * fc},
            {"law": "parabola-linear", "residual_stress": 0.2 * fc, "residual_strain": 0.003},
            {"law": "hognestad", "E": 4700 * math.sqrt(fc) * 1.3},
            {"law": "popovics", "E": modulus, "peak_strain": max(0.002, 1.25 * fc / modulus)},
            {"law": "desayi-krishnan"},
            {"law": "bridge-1", "E": 4700 * math.sqrt(fc) * 1.3},
        ]
    )
    tension = draw.choice([None, None, "softening", "brittle"])
    cracking = {"ft": 0.4 * math.sqrt(fc), "tension": tension} if tension else {}
    return {"fc": fc} | law | cracking


def _steel(draw, explicit):
    fy = draw.uniform(235, 600)
    if not explicit:
        return {"fy": fy}
    return {"fy": fy} | draw.choice(
        [
            {"law": "bilinear", "hardening": 0.0},
            {"law": "bilinear", "hardening": 0.01},
            {"law": "plateau", "fu": 1.4 * fy, "hardening_strain": 0.01, "hardening_modulus": 4000},
            {"law": "rounded"},
        ]
    )


def _i_shape(draw, width, depth, steel):
    flange = width * draw.uniform(0.04, 0.1)
    return {"width": width, "depth": depth, "flange": flange, "web": 0.6 * flange, "steel": steel}


def _l_shape(draw, width, depth, concrete, steel):
    leg, edge = draw.uniform(0.4, 0.7) * width, 0.1 * width
    corners = [(0, 0), (width, 0), (width, leg), (leg, leg), (leg, depth), (0, depth)]
    inward = [(1, 1), (-1, 1), (-1, -1), (-1, -1), (-1, -1), (1, -1)]
    x0, y0 = 0.4 * width, 0.4 * depth
    points = [[x - x0, y - y0] for x, y in corners]
    bars = [[x + edge * i, y + edge * j] for (x, y), (i, j) in zip(points, inward, strict=True)]
    return {
        "polygons": [{"points": points, "concrete": concrete}],
        "bars": [{"diameter": width * draw.uniform(0.035, 0.07), "at": bars, "steel": steel}],
    }


def _section(draw, kind, width):
    explicit = draw.random() < 0.5
    depth = width * draw.choice([1.0, draw.uniform(1, 2)])
    concrete, steel = _concrete(draw, explicit), _steel(draw, explicit)
    bar = {"diameter": width * draw.uniform(0.03, 0.07), "edge": 0.12 * width, "steel": steel}
    ties = {"diameter": 0.025 * width, "spacing": width * draw.uniform(0.15, 1), "steel": steel}
    tied = {"ties": ties} if draw.random() < 0.7 else {}
    box = {"width": width, "depth": depth, "concrete": concrete}
    match kind:
        case "rc":
            return box | tied | {"bars": bar | {"nx": draw.randint(2, 4), "ny": draw.randint(2, 4)}}
        case "rc-round":
            ring = bar | {"count": draw.randint(6, 12)}
            return tied | {"diameter": width, "concrete": concrete, "bars": ring}
        case "encased":
            sizes = width * draw.uniform(0.4, 0.62), depth * draw.uniform(0.4, 0.62)
            shape = _i_shape(draw, *sizes, _steel(draw, explicit))
            return box | tied | {"bars": bar | {"nx": 2, "ny": 2}, "shape": shape}
        case "filled-rect":
            return box | {"wall": width / draw.uniform(15, 70), "steel": steel}
        case "filled-round":
            wall = width / draw.uniform(15, 120)
            return {"diameter": width, "wall": wall, "concrete": concrete, "steel": steel}
        case "steel":
            return {"shape": _i_shape(draw, width, depth, steel)}
    return _l_shape(draw, width, depth, concrete, steel)


def _restraint(draw, stiffness, moment):
    """A linear spring, a yielding one, or a fixed end."""
    spring = stiffness * 10 ** draw.uniform(-1, 1)
    strength = moment * draw.uniform(0.1, 1)
    curve = [[strength / spring, strength], [10 * strength / spring, 1.2 * strength]]
    return draw.choice([spring, spring, curve, "fixed"])


def random_column(seed, elements=None):
    """The model table of column number ``seed``, with the default ``elements`` if none."""
    draw = random.Random(seed)
    kind, width = SECTION_TYPES[seed % len(SECTION_TYPES)], draw.uniform(200, 800)
    section = {"type": kind} | _section(draw, kind, width)
    length = width * draw.uniform(2, 50)
    sizes = [0.0, 2 * draw.random(), 2 * draw.random(), *[2 * 10 ** draw.uniform(-3, 0)] * 3]
    size = width * draw.choice(sizes)
    angle = draw.choice([0.0, math.pi / 2, *[draw.uniform(0, 2 * math.pi)] * 4])
    ratio = draw.choice([1.0, -1.0, *[draw.uniform(-1, 1)] * 2])
    ex, ey = size * round(math.cos(angle), 12), size * round(math.sin(angle), 12)
    bottom, top = {"ex": ratio * ex, "ey": ratio * ey}, {"ex": ex, "ey": ey}
    stiffness, moment = 30_000 * width**4 / 12 / length, 5 * width**3
    ends = draw.choice(["pinned", "restrained", "sway"])
    if ends != "pinned":
        bottom |= {axis: _restraint(draw, stiffness, moment) for axis in ("rx", "ry")}
        own = {axis: _restraint(draw, stiffness, moment) for axis in ("rx", "ry")}
        top |= draw.choice([{}, own, {axis: bottom[axis] for axis in ("rx", "ry")}])
    if ends == "sway":
        top |= {"ux": "free", "uy": draw.choice(["free", "fixed", stiffness / length**2])}
    bow = draw.choice([0.0, length / 1000])
    column = {"length": length, "bow": bow, "bottom": bottom, "top": top}
    if elements:
        column["elements"] = elements
    return {"section": section, "column": column}


def pinned_column(seed):
    """``random_column`` with pins for its ends."""
    table = random_column(seed)
    for end in "bottom", "top":
        table["column"][end] = {key: table["column"][end][key] for key in ("ex", "ey")}
    return table

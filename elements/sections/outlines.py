"""Outlines as arrays of corners, (n, 2), anticlockwise."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.tracing import product, sparse

Outline = NDArray[np.float64]

# A box's corners, x and y in turn, from its width and depth.
_BOX = sparse(0.5 * np.array([[1, 0, -1, 0, -1, 0, 1, 0], [0, 1, 0, 1, 0, -1, 0, -1]]))
_SIDES_OF_CIRCLE = 96


class Region(NamedTuple):
    """One part of a section as it is drawn. Only ties overlap other regions."""

    name: str
    role: Literal["concrete", "shape", "bars", "ties"]
    outline: Outline
    holes: tuple[Outline, ...] = ()


def box(width: float, depth: float) -> Outline:
    """A rectangle about the origin."""
    return product((width, depth), _BOX, 4)


def circle(diameter: float, x: float = 0.0, y: float = 0.0) -> Outline:
    """A regular polygon with the area of the circle."""
    step = 2 * math.pi / _SIDES_OF_CIRCLE
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    angles = (np.arange(_SIDES_OF_CIRCLE) + 0.5) * step
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def arc(x: float, y: float, radius: float, start: int, end: int) -> Outline:
    """A quarter circle about (x, y), between angles that count right angles."""
    if radius <= 0:
        return np.array([[x, y]])
    angles = np.linspace(start, end, _SIDES_OF_CIRCLE // 4 + 1) * math.pi / 2
    # Rounded, so that the ends meet straight edges exactly.
    return np.column_stack([np.cos(angles), np.sin(angles)]).round(15) * radius + (x, y)


def mirrored(quadrant: Outline) -> Outline:
    """The outline that is symmetric about both axes and has these corners in its first quadrant."""
    half = np.vstack([quadrant, quadrant[::-1] * (-1, 1)])
    return np.vstack([half, -half])


def rounded_box(width: float, depth: float, radius: float) -> Outline:
    """A rectangle about the origin with round corners."""
    radius = max(radius, 0.0)
    return mirrored(arc(width / 2 - radius, depth / 2 - radius, radius, 0, 1))


def placed(corners: Outline, x: float, y: float, angle: float) -> Outline:
    """Points turned anticlockwise about the origin, then moved by (x, y)."""
    # Rounded, so that right angles keep a symmetric section symmetric.
    cos, sin = (
        0.0 if abs(ratio) < 1e-15 else ratio for ratio in (math.cos(angle), math.sin(angle))
    )
    return corners @ np.array([[cos, sin], [-sin, cos]]) + (x, y)

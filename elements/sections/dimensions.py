"""The geometry of steel shapes, about the centre of the box that bounds each."""

import math
from typing import Literal, NamedTuple

import numpy as np

from ...core.tracing import sqrt, tanh
from . import cells
from .cells import Cell, count
from .outlines import Outline, arc, box, circle, mirrored, rounded_box

ShapeType = Literal["i", "channel", "tee", "angle", "plate", "tube", "pipe"]

_FILLET_AREA = 1 - math.pi / 4
# The fillet's first and second moments about a face that it touches, for a unit radius.
_FILLET_FIRST, _FILLET_SECOND = 5 / 6 - math.pi / 4, 1 - 5 * math.pi / 16
# A plate has one fibre through its thickness up to this share of the shape's size.
_THIN = 0.08


class Dimensions(NamedTuple):
    """A shape's sizes, mm. ``flange`` is the thickness of plates along x, ``web`` along y."""

    type: ShapeType
    depth: float
    width: float
    flange: float
    web: float
    radius: float = 0.0
    """The root radius of an open shape, or the outside corner radius of a tube."""
    rolled_outline: tuple[tuple[float, float], ...] = ()
    """The outline of a catalogue shape whose flanges taper."""

    def outline(self) -> Outline:
        """The outer boundary. A channel's web is at -x, a tee's flange at +y, an angle's heel at
        (-x, -y)."""
        x, y, web, r = self.width / 2, self.depth / 2, self.web, self.radius
        under = y - self.flange
        if self.rolled_outline:
            return np.array(self.rolled_outline)
        if self.type in ("i", "tee"):
            quadrant = np.vstack([arc(web / 2 + r, under - r, r, 2, 1), (x, under), (x, y)])
            if self.type == "i":
                return mirrored(quadrant)
            half = np.vstack([(web / 2, -y), quadrant])
            return np.vstack([half, half[::-1] * (-1, 1)])
        if self.type in ("channel", "angle"):
            half = np.vstack([arc(web - x + r, under - r, r, 2, 1), (x, under), (x, y), (-x, y)])
            rest = half if self.type == "channel" else np.array([(web - x, y), (-x, y)])
            return np.vstack([half[::-1] * (1, -1), rest])
        if self.type == "tube":
            return rounded_box(self.width, self.depth, r)
        return circle(self.width) if self.type == "pipe" else box(self.width, self.depth)

    def holes(self) -> tuple[Outline, ...]:
        """The inside of a tube or a pipe."""
        width, depth = self.width - 2 * self.web, self.depth - 2 * self.flange
        if self.type == "tube":
            return (rounded_box(width, depth, self.radius - self.web),)
        return (circle(width),) if self.type == "pipe" else ()

    def hull(self) -> tuple[Outline, float]:
        """The convex outline, as corners and a radius by which they are grown."""
        if self.type in ("tee", "angle"):
            corners = self._replace(radius=0.0).outline()
            inner = (np.abs(corners) < (self.width / 2, self.depth / 2)).all(axis=1)
            return corners[~inner], 0.0
        radius = {"pipe": self.width / 2, "tube": self.radius}.get(self.type, 0.0)
        return box(self.width - 2 * radius, self.depth - 2 * radius), radius

    def torsion_constant(self) -> float:
        """Saint-Venant's J, mm⁴, without fillets."""
        depth, width, flange, web = self.depth, self.width, self.flange, self.web
        if self.type == "pipe":
            return math.pi / 32 * (width**4 - (width - 2 * web) ** 4)
        if self.type == "plate":
            return rectangle_torsion(width, depth)
        if self.type == "tube":
            return 2 * web * ((width - web) * (depth - web)) ** 2 / (width + depth - 2 * web)
        flanges = 2 if self.type in ("i", "channel") else 1
        return (flanges * width * flange**3 + (depth - flanges * flange) * web**3) / 3

    def fillet(self, sign: float = 1.0) -> Cell | None:
        """An I-shape's four fillets, as one fibre each with exact area and second moments."""
        r = self.radius
        if not r:
            return None
        first, second = r * _FILLET_FIRST / _FILLET_AREA, r * r * _FILLET_SECOND / _FILLET_AREA
        x, y = self.web / 2, self.depth / 2 - self.flange
        x, y = sqrt(x * x + 2 * x * first + second), sqrt(y * y - 2 * y * first + second)
        return cells.point(x, y, sign * _FILLET_AREA * r * r)

    def cells(self, refine: float) -> tuple[list[Cell | None], list[Cell | None]]:
        """The cells of the flanges and of the web, for a shape with two axes of symmetry."""
        x, y, r = self.width / 2, self.depth / 2, self.radius
        along = count(4 * refine, 1, 2)
        layers = count(self.flange * refine, _THIN * self.depth)
        if self.type == "pipe":
            return cells.rings(x - self.web, x, layers, math.pi * x / (20 * refine)), []
        if self.type == "plate":
            return [cells.rectangle(0, x, 0, y, along, along)], []
        under = y - self.flange
        web_layers = count(self.web * refine, _THIN * self.width)
        if self.type == "i":
            # Starting just off the axis selects the rule that is exact for residual stress,
            # which has a kink there.
            flange = cells.rectangle(1e-300, x, under, y, along, layers)
            web = cells.rectangle(0, self.web / 2, 1e-300, under, web_layers, along - 1)
            return [flange], [web, self.fillet()]
        inside = x - self.web
        flanges = [cells.rectangle(0, x - r, under, y, along + 1, layers)]
        if r:
            flanges += cells.corner(x - r, y - r, max(r - self.web, 0.0), r, min(x, y) / along)
            flanges.append(cells.rectangle(x - r, x, under, y - r, 1, 1))
        top = min(under, y - r)
        return flanges, [cells.rectangle(inside, x, 0, top, web_layers, along + 1)]


def rectangle_torsion(width: float, depth: float) -> float:
    """Saint-Venant's J of a solid rectangle, mm⁴: the first term of the series, within 0.1 %."""
    short, long = (width, depth) if width < depth else (depth, width)
    series = tanh(math.pi * long / (2 * short)) + 0.0045
    return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)

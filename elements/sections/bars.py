"""Longitudinal bars and the ties around them."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ...core.errors import InputError
from ...core.frozen import Frozen
from ...core.tracing import sqrt
from ...core.units import Angle, Area, Length, Size
from ...materials.inputs import SteelInput
from .base import InitialStrain
from .catalogue import bar_size
from .cells import Points
from .outlines import Region, circle

MOST_BARS = 2000
# Parts may touch, and a unit conversion may then leave them overlapping by this many mm.
PLAY = 1e-6


def _twice(value: Any) -> Any:
    return value if isinstance(value, list | tuple | np.ndarray) else (value, value)


_PerFace = Annotated[int, Field(strict=True, ge=2, le=100)]


class _Rod(Frozen):
    """A bar's size. ``area`` may stand alone, or replace the area of the circle."""

    diameter: Size | None = None
    size: Annotated[str, Field(max_length=20)] | None = None
    area: Area | None = None
    steel: SteelInput

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if self.size is not None:
            if self.diameter is not None:
                raise InputError("cannot be given with diameter", "size")
            bar_size(self.size)
        elif self.diameter is None and self.area is None:
            raise InputError('is required, unless size (such as "#8") or area is given', "diameter")
        diameter, area = self.bar()
        if area > diameter**2:
            rule = f"must be the area of one bar, at most {diameter**2:.4g} mm² for this size"
            raise InputError(f"{rule}; got {area:g} mm²", "area")
        return self

    def bar(self) -> tuple[float, float]:
        """The diameter (mm) and the area (mm²) of one bar."""
        if self.diameter is not None:
            return self.diameter, self.area or math.pi / 4 * self.diameter**2
        if self.size is not None:
            diameter, area = bar_size(self.size)
            return diameter, self.area or area
        assert self.area is not None
        return sqrt(4 * self.area / math.pi), self.area


class Longitudinal(_Rod):
    """Bars along the member. A negative ``initial_strain`` is bonded prestress."""

    initial_strain: InitialStrain = 0.0

    def _points(self, centres: list[tuple[float, float]]) -> Points:
        points = np.empty((4, len(centres)))
        points[:2] = tuple(zip(*centres, strict=True))
        points[2], points[3] = self.bar()[1], self.initial_strain
        return points

    def _regions(self, centres: list[tuple[float, float]]) -> list[Region]:
        return [Region("bars", "bars", circle(self.bar()[0], x, y)) for x, y in centres]


class Bars(Longitudinal):
    """Bars around a rectangle: ``nx`` and ``ny`` to a face, counting the corners in both.

    ``edge`` is the distance from the outside face to the bars' centres, or one for x and one for y.
    """

    nx: _PerFace = 2
    ny: _PerFace = 2
    edge: Annotated[tuple[Size, Size], BeforeValidator(_twice)]

    def _quadrant(self, width: float, depth: float) -> list[tuple[float, float]]:
        """The centres with x ≥ 0 and y ≥ 0, the corner first."""
        x, y, nx, ny = width / 2 - self.edge[0], depth / 2 - self.edge[1], self.nx - 1, self.ny - 1
        centres = [(x, y)]
        if nx > 1:
            centres += [(x * step / nx, y) for step in range(nx - 2, -1, -2)]
        if ny > 1:
            centres += [(x, y * step / ny) for step in range(ny - 2, -1, -2)]
        return centres

    def centres(self, width: float, depth: float) -> list[tuple[float, float]]:
        """Every bar's (x, y) in a section of this size."""
        signs = (1, 1), (-1, 1), (-1, -1), (1, -1)
        images = [(i * x, j * y) for x, y in self._quadrant(width, depth) for i, j in signs]
        return list(dict.fromkeys(images))

    def _check_fit(self, width: float, depth: float, wall: float = 0.0) -> None:
        diameter = self.bar()[0]
        least = wall + diameter / 2
        for size, edge, number, key in (
            (width, self.edge[0], self.nx, "nx"),
            (depth, self.edge[1], self.ny, "ny"),
        ):
            most = (size - diameter) / 2
            if not least - PLAY <= edge <= most + PLAY:
                raise InputError(
                    f"must be from {least:g} to {most:g} mm, so that the bars lie apart and "
                    f"inside the concrete; got {edge:g} mm",
                    "bars.edge",
                )
            if (number - 1) * diameter > size - 2 * edge + PLAY:
                fit = int((size - 2 * edge) / diameter) + 1
                message = f"the bars overlap: at most {fit} fit along this face; got {number}"
                raise InputError(message, f"bars.{key}")


class RingOfBars(Longitudinal):
    """``count`` bars on a circle, ``edge`` from the outside face, the first at ``angle`` from x."""

    count: Annotated[int, Field(strict=True, ge=3, le=MOST_BARS)]
    edge: Size
    angle: Angle = 0.0

    def centres(self, diameter: float) -> list[tuple[float, float]]:
        """Every bar's (x, y) in a section of this diameter."""
        radius, step = diameter / 2 - self.edge, 2 * math.pi / self.count
        angles = [self.angle + index * step for index in range(self.count)]
        # Rounded, so that mirror images are equal.
        return [(radius * round(math.cos(a), 13), radius * round(math.sin(a), 13)) for a in angles]

    def _check_fit(self, outside: float, wall: float = 0.0) -> None:
        diameter = self.bar()[0]
        least, most = wall + diameter / 2, outside / 2 - diameter / 2
        if not least - PLAY <= self.edge <= most:
            raise InputError(
                f"must be from {least:g} to {most:g} mm, so that the bars lie inside the "
                f"concrete; got {self.edge:g} mm",
                "bars.edge",
            )
        if (outside - 2 * self.edge) * math.sin(math.pi / self.count) < diameter - PLAY:
            raise InputError(f"{self.count} bars overlap on this circle", "bars.count")


class PlacedBars(Longitudinal):
    """Bars of one size with their centres ``at`` any points."""

    at: Annotated[tuple[tuple[Length, Length], ...], Field(min_length=1, max_length=MOST_BARS)]


class Ties(_Rod):
    """Ties, hoops or a spiral at ``spacing``, centre to centre.

    They wrap the bars unless their clear ``cover`` is given. ``legs`` counts the legs that run
    along x and along y.
    """

    spacing: Size
    cover: Annotated[Length, Field(ge=0)] | None = None
    legs: Annotated[tuple[_PerFace, _PerFace], BeforeValidator(_twice)] = (2, 2)
    spiral: Annotated[bool, Field(strict=True)] = False

    @model_validator(mode="after")
    def _check_spacing(self) -> Self:
        if self.spacing < self.bar()[0]:
            rule = f"must be at least the ties' diameter, {self.bar()[0]:g} mm"
            raise InputError(f"{rule}; got {self.spacing:g} mm", "spacing")
        return self

    def _cover(self, bars: Longitudinal | None, edge: float) -> float:
        """The clear cover, mm, over ties that hold bars centred ``edge`` from the face."""
        if bars is None:
            if self.cover is None:
                raise InputError("is required when there are no bars", "ties.cover")
            return self.cover
        room = edge - bars.bar()[0] / 2 - self.bar()[0]
        if room < -PLAY:
            rule = f"must be at least {edge - room:g} mm, so that the ties lie inside the concrete"
            raise InputError(f"{rule}; got {edge:g} mm", "bars.edge")
        if self.cover is None:
            return max(room, 0.0)
        if self.cover > room + PLAY:
            rule = f"must be at most {room:g} mm, so that the ties pass outside the bars"
            raise InputError(f"{rule}; got {self.cover:g} mm", "ties.cover")
        return self.cover

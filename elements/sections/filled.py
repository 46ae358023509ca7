"""Steel tubes filled with concrete."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...core.errors import InputError
from ...core.tracing import hypot
from ...core.units import Size, Stress
from ...materials.inputs import ConcreteInput, SteelInput
from ..fibres import Service
from . import cells, defaults, picks, requested
from .bars import PLAY, Bars, RingOfBars
from .base import CONCRETE_E_OVER_G, STEEL_E_OVER_G, Body, Piece, Section
from .cells import Cell, count, rectangle
from .defaults import FilledTube
from .dimensions import Dimensions, rectangle_torsion
from .outlines import Region, box
from .rectangular import bar_piece
from .round import disc_with_bars
from .shapes import Radius, check_tube

_FIBRES_ACROSS = 8


class _Filled(Section):
    wall: Size
    concrete: ConcreteInput
    steel: SteelInput
    confinement: Literal["none"] | None = None

    @property
    def size(self) -> Dimensions:
        """The tube's dimensions."""
        raise NotImplementedError

    def _is_symmetric(self) -> bool:
        return not isinstance(self.__dict__["bars"], RingOfBars)

    def _laws(self, size: Dimensions, service: Service) -> FilledTube:
        return defaults.filled(self.concrete, self.steel, size, self.confinement is None, service)

    def _walls(self, size: Dimensions, laws: FilledTube) -> list[Piece]:
        flanges, webs = size.cells(self.refine)
        if laws.webs is laws.flanges or not any(webs):
            return [Piece("tube", "shape", self.steel, laws.flanges, cells.mesh(flanges + webs))]
        return [
            Piece("walls along x", "shape", self.steel, laws.flanges, cells.mesh(flanges)),
            Piece("walls along y", "shape", self.steel, laws.webs, cells.mesh(webs)),
        ]

    def _regions(self) -> list[Region]:
        size = self.size
        holes = size.holes()
        return [
            Region("core", "concrete", holes[0]),
            Region("tube", "shape", size.outline(), holes),
        ]


class FilledRect(_Filled):
    """A filled rectangular tube. ``corner_radius`` is measured on the outside."""

    type: Literal["filled-rect"] = "filled-rect"
    width: Size
    depth: Size
    corner_radius: Radius = 0.0
    bars: Bars | None = None

    @property
    def size(self) -> Dimensions:
        """The tube's dimensions."""
        return Dimensions("tube", self.depth, self.width, self.wall, self.wall, self.corner_radius)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_tube(self.size)
        if self.bars is not None:
            self.bars._check_fit(self.width, self.depth, self.wall)
            radius = self.corner_radius
            beyond = hypot(*(max(radius - edge, 0.0) for edge in self.bars.edge))
            if beyond and beyond + self.bars.bar()[0] / 2 > radius - self.wall + PLAY:
                raise InputError("puts the corner bars into the tube's round corners", "bars.edge")
        return self

    def _body(self, service: Service) -> Body:
        size, width, depth, radius = self.size, self.width, self.depth, self.corner_radius
        laws = self._laws(size, service)
        core, pieces = self._core_cells(), self._walls(size, laws)
        if self.bars is not None:
            area, centres = self.bars.bar()[1], self.bars._quadrant(width, depth)
            core += [cells.point(x, y, -area) for x, y in centres]
            pieces.append(bar_piece(self.bars, [cells.point(x, y, area) for x, y in centres]))
        pieces.insert(0, Piece("core", "concrete", self.concrete, laws.core, cells.mesh(core)))
        inside = rectangle_torsion(width - 2 * self.wall, depth - 2 * self.wall)
        hull = box(width - 2 * radius, depth - 2 * radius)
        torsion = _torsion(laws, size, inside)
        return Body(pieces, hull, radius, min(width, depth), torsion, math.inf, laws.notes)

    def _core_cells(self) -> list[Cell | None]:
        x, y = self.width / 2 - self.wall, self.depth / 2 - self.wall
        dx, dy = (2 * half / (_FIBRES_ACROSS * self.refine) for half in (x, y))
        r = max(self.corner_radius - self.wall, 0.0)
        core = [rectangle(0, x, 0, y - r, count(x, dx), count(y - r, dy))]
        if r:
            core.append(rectangle(0, x - r, y - r, y, count(x - r, dx), count(r, dy)))
            core += cells.corner(x - r, y - r, 0.0, r, min(dx, dy))
        return core

    def _regions(self) -> list[Region]:
        bars = self.bars._regions(self.bars.centres(self.width, self.depth)) if self.bars else []
        return super()._regions() + bars


class FilledRound(_Filled):
    """A filled round tube."""

    type: Literal["filled-round"] = "filled-round"
    diameter: Size
    bars: RingOfBars | None = None
    hoop_stress: Annotated[Stress, Field(ge=0)] | None = None
    """Hoop tension in the wall, which weakens it in compression and confines the core."""

    @property
    def size(self) -> Dimensions:
        """The tube's dimensions."""
        return Dimensions("pipe", self.diameter, self.diameter, self.wall, self.wall)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_tube(self.size)
        if self.bars is not None:
            self.bars._check_fit(self.diameter, self.wall)
        if self.hoop_stress is not None:
            if self.confinement is not None:
                raise InputError("cannot be given with hoop_stress", "confinement")
            picks.check_confinable(self.concrete, "hoop_stress")
            self._laws(self.size, Service())
        return self

    def _laws(self, size: Dimensions, service: Service) -> FilledTube:
        if self.hoop_stress is None:
            return super()._laws(size, service)
        return requested.hooped(self.concrete, self.steel, size, self.hoop_stress)

    def _body(self, service: Service) -> Body:
        size, diameter = self.size, self.diameter
        laws = self._laws(size, service)
        radius = diameter / 2 - self.wall
        spacing = 2 * radius / (_FIBRES_ACROSS * self.refine)
        core, bars = disc_with_bars(radius, spacing, self.bars, diameter)
        pieces = [Piece("core", "concrete", self.concrete, laws.core, core)]
        pieces += self._walls(size, laws) + bars
        torsion = _torsion(laws, size, math.pi / 2 * radius**4)
        return Body(pieces, np.zeros((1, 2)), diameter / 2, diameter, torsion, math.inf, laws.notes)

    def _regions(self) -> list[Region]:
        bars = self.bars._regions(self.bars.centres(self.diameter)) if self.bars else []
        return super()._regions() + bars


def _torsion(laws: FilledTube, tube: Dimensions, core: float) -> float:
    steel = laws.flanges.modulus / STEEL_E_OVER_G * tube.torsion_constant()
    return steel + laws.core.modulus / CONCRETE_E_OVER_G * core

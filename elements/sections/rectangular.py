"""Rectangular concrete sections: reinforced, and encasing a steel I-shape."""

from typing import Literal, Self

from pydantic import model_validator

from ...core.errors import InputError
from ...core.tracing import hypot
from ...core.units import Size
from ...materials.inputs import ConcreteInput
from ..fibres import Service
from . import cells, defaults, picks
from .bars import PLAY, Bars, Ties
from .base import CONCRETE_E_OVER_G, STEEL_E_OVER_G, Body, Piece, Section
from .cells import Cell, count, rectangle
from .confinement import Cage, Confinement, Zones, parabola_vertex, rectangular_cage
from .defaults import TiedConcrete
from .dimensions import Dimensions, rectangle_torsion
from .outlines import Region, box, rounded_box
from .shapes import Shape

# Fibres across the section. Without a shape, the concrete's compression zone may be thin and
# decides more, and without a cover of its own no extra fibres lie near the faces.
_ACROSS_ENCASED, _ACROSS_WITH_COVER, _ACROSS_PLAIN = 10, 12, 14
# With no steel at all, the last few fibres in compression decide everything.
_ACROSS_UNREINFORCED = 28


class _Tied(Section):
    width: Size
    depth: Size
    concrete: ConcreteInput
    bars: Bars | None = None
    ties: Ties | None = None
    confinement: Confinement | None = None
    zones: Zones | None = None

    def _shape(self) -> Shape | None:
        return None

    def _is_symmetric(self) -> bool:
        shape = self._shape()
        return shape is None or not getattr(shape.residual_stress, "field", None)

    def cage(self) -> Cage | None:
        """The ties and bars as models of confinement see them; None without ties."""
        if self.ties is None:
            return None
        return rectangular_cage(self.width, self.depth, self.bars, self.ties)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.bars is not None:
            self.bars._check_fit(self.width, self.depth)
        cage, shape = self.cage(), self._shape()
        if cage is not None and min(cage.width, cage.depth) <= 2 * cage.tie_diameter:
            raise InputError("leaves no core inside the ties", "ties.cover")
        if cage is not None and cage.spiral:
            raise InputError("applies to round sections only", "ties.spiral")
        if shape is not None:
            self._check_shape(shape, cage)
        picks.check_zones(self, shape is not None)
        return self

    def _check_shape(self, shape: Shape, cage: Cage | None) -> None:
        size = shape.size
        if size.type != "i" or shape.x or shape.y or shape.angle:
            message = 'must be an I at the centre. For other shapes and places use type = "custom"'
            raise InputError(message, "shape")
        room, inside = (self.width, self.depth), "concrete"
        if cage is not None:
            room = cage.width - 2 * cage.tie_diameter, cage.depth - 2 * cage.tie_diameter
            inside = "ties"
        if size.width > room[0] + PLAY or size.depth > room[1] + PLAY:
            raise InputError(
                f"is {size.width:g} wide and {size.depth:g} mm deep, but must fit inside the "
                f"{inside}, {room[0]:g} by {room[1]:g} mm",
                "shape",
            )
        if self.bars is not None:
            radius = self.bars.bar()[0] / 2
            for x, y in self.bars._quadrant(self.width, self.depth):
                if _distance_to_steel(x, y, size) < radius - PLAY:
                    raise InputError(f"the bar at ({x:g}, {y:g}) mm overlaps the shape", "bars")

    def _body(self, service: Service) -> Body:
        width, depth, shape, cage = self.width, self.depth, self._shape(), self.cage()
        size = shape.size if shape else None
        laws = picks.tied_concrete(self, cage, shape is not None)
        cover, core, inner, bars = self._cells(laws, cage, size)
        around = "core" if cover else "concrete"
        pieces = []
        for name, zone, law, zone_cells in (
            ("cover", None, laws.cover, cover),
            (around, "core", laws.core or laws.cover, core),
            ("inner core", "inner", laws.inner, inner),
        ):
            if law is not None and any(zone_cells):
                material = picks.zone_material(self, zone) if zone else self.concrete
                pieces.append(Piece(name, "concrete", material, law, cells.mesh(zone_cells)))
        notes = laws.notes
        torsion = laws.cover.modulus / CONCRETE_E_OVER_G * rectangle_torsion(width, depth)
        if shape is not None and size is not None:
            steel, shape_notes = picks.shape_pieces(shape, self.refine)
            pieces += steel
            notes += shape_notes
            torsion += steel[0].law.modulus / STEEL_E_OVER_G * size.torsion_constant()
        if self.bars is not None:
            pieces.append(bar_piece(self.bars, bars))
        notional_size = width * depth / (width + depth)
        return Body(
            pieces, box(width, depth), 0.0, min(width, depth), torsion, notional_size, notes
        )

    def _cells(
        self, laws: TiedConcrete, cage: Cage | None, size: Dimensions | None
    ) -> tuple[list[Cell | None], ...]:
        """The cells of the cover, the core, the inner zone and the bars."""
        reinforced = _ACROSS_PLAIN if laws.core is None else _ACROSS_WITH_COVER
        if self.bars is None and laws.cover.strength is not None:
            reinforced = _ACROSS_UNREINFORCED
        across = (_ACROSS_ENCASED if size else reinforced) * self.refine
        dx, dy = self.width / across, self.depth / across
        x, y = self.width / 2, self.depth / 2
        cover: list[Cell | None] = []
        if laws.core is not None and cage is not None:
            inset = cage.tie_diameter if laws.to_centreline else 0.0
            outer_x, outer_y = x, y
            x, y = (cage.width - inset) / 2, (cage.depth - inset) / 2
            cover = [
                rectangle(0, outer_x, y, outer_y, count(outer_x, dx), count(outer_y - y, dy, 2)),
                rectangle(x, outer_x, 0, y, count(outer_x - x, dx, 2), count(y, dy)),
            ]
        inner: list[Cell | None] = []
        vertex = tip = under = 0.0
        if size is None:
            core = [rectangle(0, x, 0, y, count(x, dx), count(y, dy))]
        else:
            face, tip, top = size.web / 2, size.width / 2, size.depth / 2
            under = top - size.flange
            core = [
                rectangle(0, x, top, y, count(x, dx), count(y - top, dy)),
                rectangle(tip, x, 0, top, count(x - tip, dx), count(top, dy)),
            ]
            nx, ny = count(tip - face, dx, 2), count(under, dy, 2)
            vertex = tip
            if laws.inner is None:
                inner = core
            elif not laws.straight:
                vertex = face + parabola_vertex(*size[1:5])
                core.append(cells.between_parabolas((vertex, tip), (tip, tip), under, nx, ny))
            inner.append(cells.between_parabolas((face, face), (vertex, tip), under, nx, ny))
            inner.append(size.fillet(-1.0))
        bars: list[Cell | None] = []
        if self.bars is not None:
            area = self.bars.bar()[1]
            for x, y in self.bars._quadrant(self.width, self.depth):
                within = y < under and x < vertex + (tip - vertex) * (y / under) ** 2
                (inner if within else core).append(cells.point(x, y, -area))
                bars.append(cells.point(x, y, area))
        return cover, core, inner, bars

    def _regions(self) -> list[Region]:
        regions = [Region("concrete", "concrete", box(self.width, self.depth))]
        shape, cage = self._shape(), self.cage()
        if shape is not None:
            regions.append(shape._region())
        if self.bars is not None:
            regions += self.bars._regions(self.bars.centres(self.width, self.depth))
        if cage is not None:
            tie, bend = cage.tie_diameter, self.bars.bar()[0] / 2 if self.bars else 0.0
            outside = rounded_box(cage.width, cage.depth, bend + tie)
            inside = rounded_box(cage.width - 2 * tie, cage.depth - 2 * tie, bend)
            regions.append(Region("ties", "ties", outside, (inside,)))
        return regions


class ReinforcedConcrete(_Tied):
    """A rectangle of concrete, with optional bars and ties."""

    type: Literal["rc"] = "rc"


class Encased(_Tied):
    """A steel I-shape at the centre of a rectangle of concrete, with optional bars and ties."""

    type: Literal["encased"] = "encased"
    shape: Shape

    def _shape(self) -> Shape:
        return self.shape


def bar_piece(bars: Bars, bar_cells: list[Cell | None]) -> Piece:
    """The fibres of bars around a rectangle."""
    points = cells.mesh(bar_cells)
    if bars.initial_strain:
        points[3] = bars.initial_strain
    return Piece("bars", "bars", bars.steel, defaults.steel(bars.steel), points)


def _distance_to_steel(x: float, y: float, size: Dimensions) -> float:
    """From a point of the first quadrant to the nearest plate or fillet of an I-shape."""
    top, face, r = size.depth / 2, size.web / 2, size.radius
    under = top - size.flange
    if x < face + r and under - r < y < under:
        return r - hypot(face + r - x, y - under + r)
    to_flange = hypot(max(x - size.width / 2, 0.0), max(y - top, under - y, 0.0))
    return min(to_flange, hypot(max(x - face, 0.0), max(y - top, 0.0)))

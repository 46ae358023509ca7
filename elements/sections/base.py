"""What every section offers: fibres for analysis, regions for drawing, properties for design."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from ...core.frozen import Frozen
from ...core.units import Ratio
from ...materials.law import Law
from ..fibres import FibreGroup, Fibres, Role, Service
from .cells import Points
from .outlines import Outline, Region

# E / G = 2 (1 + Poisson's ratio), with 0.2 for concrete and 0.3 for steel.
CONCRETE_E_OVER_G, STEEL_E_OVER_G = 2.4, 2.6

FINEST = 10.0

InitialStrain = Annotated[Ratio, Field(ge=-0.02, le=0.02)]
_BARE = Service()


class Piece(NamedTuple):
    """Fibres of one law, with the material that the user gave for them."""

    name: str
    role: Role
    material: Any
    law: Law
    points: Points


class Body(NamedTuple):
    """A meshed section. The fields after ``pieces`` are those of ``Fibres``."""

    pieces: list[Piece]
    hull: Outline
    radius: float
    depth: float
    torsion: float
    notional_size: float
    notes: tuple[str, ...]


class Part(NamedTuple):
    """All of a section's concrete, steel shapes or bars. Bars count as points."""

    area: float = 0.0
    """mm². The concrete's is net of the steel."""
    cx: float = 0.0
    cy: float = 0.0
    """The centroid, mm."""
    ix: float = 0.0
    """∫y² dA about the origin, mm⁴."""
    iy: float = 0.0
    """∫x² dA about the origin, mm⁴."""
    ixy: float = 0.0
    strength: float | None = None
    """fc or fy as given, averaged over the area, MPa. None if a law has neither."""
    modulus: float | None = None
    """The initial modulus, averaged over the area, MPa."""


class Parts(NamedTuple):
    """A section's areas and second moments. A part that it lacks has zero area."""

    gross: Part
    concrete: Part
    shape: Part
    bars: Part


class Section(Frozen):
    """A cross-section. ``refine`` multiplies the number of fibres in each direction."""

    refine: Annotated[Ratio, Field(ge=0.5, le=FINEST)] = 1.0

    def _body(self, service: Service) -> Body:
        raise NotImplementedError

    def _regions(self) -> list[Region]:
        """Outlines in which the steel may still overlap the concrete."""
        raise NotImplementedError

    def _is_symmetric(self) -> bool:
        """Whether the fibres are known to be symmetric about both axes."""
        return False

    def fibres(self, service: Service = _BARE) -> Fibres:
        """The fibres and their laws. Default laws may depend on the member, ``service``."""
        body = self._body(service)
        groups = []
        for name, role, material, law, points in body.pieces:
            given = material.__dict__
            in_time = given.get("creep"), given.get("shrinkage"), given.get("fc")
            groups.append(FibreGroup(name, role, law, points, *in_time))
        return Fibres(tuple(groups), *body[1:])

    def regions(self) -> tuple[Region, ...]:
        """The outline and the holes of every part, for drawing."""
        from .polygons import without_overlaps

        return without_overlaps(self._regions())

    def properties(self) -> Parts:
        """Area, centroid, second moments, strength and modulus of each part."""
        pieces = self._body(_BARE).pieces
        roles = ("concrete", "shape", "bars")
        parts = [_part([piece for piece in pieces if piece.role == role]) for role in roles]
        return Parts(_part(pieces)._replace(strength=None, modulus=None), *parts)


def _part(pieces: list[Piece]) -> Part:
    if not pieces:
        return Part()
    x, y, area, _ = np.hstack([piece.points for piece in pieces])
    # Exact sums, so that a symmetric section's centroid is at zero and order plays no part.
    total, sx, sy, ix, iy, ixy = (
        math.fsum((area * term).tolist()) for term in (1.0, x, y, y * y, x * x, x * y)
    )
    shares = [float(piece.points[2].sum()) / total for piece in pieces]
    strengths = [piece.material.strength for piece in pieces]
    moduli = [piece.law.modulus for piece in pieces]
    return Part(
        total, sx / total, sy / total, ix, iy, ixy, _mean(strengths, shares), _mean(moduli, shares)
    )


def _mean(values: list[Any], shares: list[float]) -> float | None:
    if None in values:
        return None
    if len(set(values)) == 1:
        return values[0]
    return math.fsum(value * share for value, share in zip(values, shares, strict=True))

"""How a freedom is held: fixed, free, by a spring, or by adjoining beams."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, ValidationInfo

from ..core import units
from ..core.errors import InputError
from ..core.frozen import Frozen
from ..core.units import Dimension, Rigidity, Size

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
_FAR_END_FACTORS = {"fixed": 4.0, "pinned": 3.0, "symmetric": 2.0, "antisymmetric": 6.0}
_MOST_BEAMS = 16


class AdjoiningBeam(Frozen):
    """An elastic beam that restrains a rotation with 4, 3, 2 or 6 times ``EI / length``.

    Its ``far_end`` is fixed or pinned, or turns as in single curvature (symmetric, a braced
    frame) or double curvature (antisymmetric, a sway frame).
    """

    EI: Rigidity
    length: Size
    far_end: Literal["fixed", "pinned", "symmetric", "antisymmetric"]
    count: Annotated[int, Field(strict=True, ge=1, le=_MOST_BEAMS)] = 1

    @property
    def stiffness(self) -> float:
        """N mm per radian."""
        return self.count * _FAR_END_FACTORS[self.far_end] * self.EI / self.length


Curve = tuple[tuple[float, float], ...]
Spring = float | Curve | tuple[AdjoiningBeam, ...]
Restraint = Literal["fixed", "free"] | Spring


def linear_stiffness(spring: Any) -> float | None:
    """A spring's stiffness, or None if it is a curve."""
    if not isinstance(spring, tuple):
        return spring
    return sum(beam.stiffness for beam in spring) if isinstance(spring[0], AdjoiningBeam) else None


def _beams(tables: list[Any], info: ValidationInfo) -> tuple[AdjoiningBeam, ...]:
    if len(tables) > _MOST_BEAMS:
        raise ValueError(f"must list at most {_MOST_BEAMS} beams; got {len(tables)}")
    system = info.context["units"] if info.context else "SI"
    return tuple(AdjoiningBeam.from_dict(table, system) for table in tables)


def _curve(points: list[Any], movement: Dimension, force: Dimension, info: ValidationInfo) -> Curve:
    from ..materials.segments import spring_curves

    if not all(isinstance(point, list | tuple) and len(point) == 2 for point in points):
        raise ValueError(f"must be [[movement, force], ...]; got {repr(points)[:80]}")
    curve = tuple((movement.validate(a, info), force.validate(b, info)) for a, b in points)
    try:
        spring_curves(curve)
    except InputError as error:
        raise ValueError(f"the points {error.message}") from None
    return curve


def _restraint(stiffness: Dimension, movement: Dimension, force: Dimension) -> PlainValidator:
    def validate(value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, str) and value.isalpha():
            if value in ("fixed", "free"):
                return value
            allowed = '"fixed", "free", a stiffness or [[movement, force], ...]'
            raise ValueError(f"must be {allowed}; got {value[:80]!r}")
        if isinstance(value, dict | AdjoiningBeam):
            value = [value]
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, list | tuple):
            if not (value and isinstance(value[0], dict | AdjoiningBeam)):
                return _curve(list(value), movement, force, info)
            if movement is not units.ANGLE:
                raise ValueError("adjoining beams restrain only a rotation")
            return _beams(list(value), info)
        number = stiffness.validate(value, info)
        if number < 0:
            raise ValueError(f"must be a stiffness of 0 or more; got {number:g}")
        return number

    typed = Restraint | str | AdjoiningBeam | tuple[tuple[float | str, float | str], ...]
    return PlainValidator(validate, json_schema_input_type=typed)


Translation = Annotated[Restraint, _restraint(units.LINE_LOAD, units.LENGTH, units.FORCE)]
Rotation = Annotated[Restraint, _restraint(units.ROTATIONAL_STIFFNESS, units.ANGLE, units.MOMENT)]

"""Dimensional inputs. Inside stanchion every number is in N, mm, MPa, days and radians."""

import functools
import math
import numbers
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from .numerals import LONGEST_QUANTITY, parse_quantity, plain
from .shortcut import NumberLike, passes

INCH = 25.4
KIP = 4448.2216152605
KSI = KIP / INCH**2

# Names with one-digit powers only, so that no unit string can start a long computation.
_UNIT = re.compile(r"[^\W\d]+(\^-?\d)?([*/][^\W\d]+(\^-?\d)?){0,3}")
_LARGEST = 1e30
# What engineers write, in lower case, for each of pint's names. Their lb and kg are forces.
_SPELLINGS = {
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "in": "in inch inches ins",
    "ft": "ft foot feet",
    "N": "n newton newtons",
    "kN": "kn",
    "kip": "k kip kips",
    "lbf": "lb lbs lbf pound pounds",
    "kgf": "kg kgf kp",
    "Pa": "pa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "psi": "psi",
    "ksi": "ksi",
    "N*mm": "nmm",
    "N*m": "nm",
    "kN*m": "knm",
    "kN*cm": "kncm",
    "kN*mm": "knmm",
    "kip*ft": "kft kipft ftk",
    "kip*in": "kipin",
    "kip/ft": "klf",
    "lbf/ft": "plf",
    "rad": "rad radian radians",
    "deg": "deg degree degrees",
    "day": "d day days",
    "year": "y yr yrs year years",
}
_PINT_NAMES = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_PINT_NAMES |= {"MNm": "MN*m"}
_SYMBOLS = {"'": "ft", '"': "in", "°": "deg"}


def within_turn(angle: float) -> float:
    """Refuse an angle that was surely meant in degrees."""
    if abs(angle) > 2.001 * math.pi:
        rule = 'must be within one turn. Bare numbers are radians; for degrees write "30 deg"'
        raise ValueError(f"{rule}; got {angle:g} rad")
    return angle


class Probe(float):
    """A number that remembers as which dimension it was read, to find out what a key measures."""

    dimension: "Dimension | None" = None


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity. ``factors`` holds its usual units, which then need no pint."""

    name: str
    unit: str
    us_unit: str
    factors: dict[str, float]

    def convert(self, value: Any, units: str = "SI") -> float:
        """A bare number in ``units``, or a string such as "7 ft", in stanchion's own unit."""
        if isinstance(value, Probe):
            value.dimension = self
        if isinstance(value, str):
            number = self._parse(value, units)
        elif isinstance(value, numbers.Real) and not isinstance(value, bool):
            # A huge integer would overflow.
            huge = isinstance(value, int) and abs(value) > _LARGEST
            number = math.inf if huge else float(value)
            number *= self.factors[self.us_unit] if units == "US" else 1.0
        else:
            raise ValueError(f"must be {self._example()}; got {repr(value)[:80]}")
        if not abs(number) < _LARGEST:
            raise ValueError(f"must be a finite number of sensible size; got {str(value)[:80]}")
        return number

    def factor(self, unit: str) -> float:
        """How many of stanchion's own unit make one ``unit``."""
        return self.factors.get(unit) or _unusual_factor(self, unit)

    @passes()
    def validate(self, value: Any, info: ValidationInfo) -> float:
        """``convert`` for pydantic, which hands the file's units down as context."""
        if info.context is None:
            if type(value) in (float, int) and -_LARGEST < value < _LARGEST:
                return float(value)
            if isinstance(value, NumberLike) and -_LARGEST < value < _LARGEST:  # type: ignore[operator]
                return value  # type: ignore[return-value]
            return self.convert(value)
        return self.convert(value, info.context["units"])

    def _parse(self, text: str, units: str) -> float:
        quantity = parse_quantity(text)
        if quantity is None:
            raise ValueError(f"must be {self._example()}; got {text[:LONGEST_QUANTITY]!r}")
        bare = self.us_unit if units == "US" else self.unit
        return quantity[0] * self.factor(quantity[1] or bare)

    def _example(self) -> str:
        return f'a {self.name}: a number, or a string such as "12 {self.us_unit}"'


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@functools.lru_cache(maxsize=256)
def _unusual_factor(dimension: Dimension, unit: str) -> float:
    unit = unit[: LONGEST_QUANTITY + 1]
    spelled = _pint_spelling(unit)
    for usual, factor in dimension.factors.items():
        if spelled == _pint_spelling(usual):
            return factor
    problem = f"'{unit}' is not a known unit"
    if len(unit) <= LONGEST_QUANTITY and _UNIT.fullmatch(spelled):
        import pint

        try:
            return float(_registry().Quantity(1.0, spelled).m_as(_pint_spelling(dimension.unit)))
        except pint.DimensionalityError:
            problem = f"'{unit}' is not a unit of {dimension.name}"
        except (
            pint.PintError,
            ValueError,
            TypeError,
            ArithmeticError,
            LookupError,
            AssertionError,
        ):
            pass
    raise ValueError(f"{problem}; use {', '.join(dimension.factors)} or the like")


def _pint_spelling(unit: str) -> str:
    unit = plain(unit).replace("**", "^").rstrip(".")
    unit = re.sub(r"\.? ?/ ?", "/", _SYMBOLS.get(unit, unit))
    unit = re.sub(r"(?<=\w)[ *·⋅×.-]+(?=[^\W\d])", "*", unit)
    unit = re.sub(r"(?<=[^\W\d])\.?(\d)", r"^\1", unit)
    # Whatever follows a slash divides, as in "kN/m m".
    return "/".join(
        part.replace("*", "/") if position else part
        for position, part in enumerate(re.sub(r"[^\W\d]+", _pint_name, unit).split("/"))
    )


def _pint_name(word: re.Match[str]) -> str:
    return _PINT_NAMES.get(word[0]) or _PINT_NAMES.get(word[0].lower(), word[0])


_FOOT = 12 * INCH
_MOMENTS = {"N mm": 1.0, "kN m": 1e6, "kNm": 1e6, "kip in": KIP * INCH, "kip ft": KIP * _FOOT}

LENGTH = Dimension("length", "mm", "in", {"mm": 1.0, "cm": 10, "m": 1e3, "in": INCH, "ft": _FOOT})
AREA = Dimension("area", "mm2", "in2", {"mm2": 1.0, "cm2": 100.0, "in2": INCH**2})
SECOND_MOMENT = Dimension("second moment", "mm4", "in4", {"mm4": 1.0, "in4": INCH**4})
FORCE = Dimension("force", "N", "kip", {"N": 1.0, "kN": 1e3, "MN": 1e6, "kip": KIP})
STRESS = Dimension(
    "stress", "MPa", "ksi", {"MPa": 1.0, "GPa": 1e3, "N/mm2": 1.0, "ksi": KSI, "psi": KSI / 1e3}
)
MOMENT = Dimension("moment", "N mm", "kip in", _MOMENTS)
LINE_LOAD = Dimension(
    "force per length", "N/mm", "kip/in", {"N/mm": 1.0, "kN/m": 1.0, "kip/in": KIP / INCH}
)
ROTATIONAL_STIFFNESS = Dimension(
    "rotational stiffness",
    "N mm/rad",
    "kip in/rad",
    {f"{unit}/rad": factor for unit, factor in _MOMENTS.items()} | _MOMENTS,
)
RIGIDITY = Dimension("rigidity", "N mm2", "kip in2", {"N mm2": 1.0, "kip in2": KIP * INCH**2})
ANGLE = Dimension("angle", "rad", "rad", {"rad": 1.0, "deg": math.pi / 180, "°": math.pi / 180})
DURATION = Dimension(
    "duration", "day", "day", {"day": 1.0, "days": 1.0, "year": 365.25, "years": 365.25}
)

Length = Annotated[float, BeforeValidator(LENGTH.validate)]
Size = Annotated[float, Field(gt=0), BeforeValidator(LENGTH.validate)]
Area = Annotated[float, Field(gt=0), BeforeValidator(AREA.validate)]
Force = Annotated[float, BeforeValidator(FORCE.validate)]
Stress = Annotated[float, BeforeValidator(STRESS.validate)]
Moment = Annotated[float, BeforeValidator(MOMENT.validate)]
LineLoad = Annotated[float, BeforeValidator(LINE_LOAD.validate)]
Rigidity = Annotated[float, Field(gt=0), BeforeValidator(RIGIDITY.validate)]
Angle = Annotated[float, BeforeValidator(ANGLE.validate), AfterValidator(within_turn)]
Days = Annotated[float, Field(ge=0), BeforeValidator(DURATION.validate)]
# Strict, so that `true` is not read as 1.
Ratio = Annotated[float, Field(strict=True)]


def stress_between(lowest: float, highest: float) -> BeforeValidator:
    """A validator for a stress with a physical range, in MPa: it catches Pa and psi typed bare."""

    @passes(lowest, highest)
    def validate(value: Any, info: ValidationInfo) -> float:
        stress = STRESS.validate(value, info)
        if not lowest <= stress <= highest:
            raise ValueError(
                f"must be from {lowest:g} to {highest:g} MPa; got {stress:g} MPa. "
                'Bare numbers are MPa (ksi with units = "US"); or give a unit, as in "4000 psi"'
            )
        return stress

    return BeforeValidator(validate)


@dataclass(frozen=True)
class Shown:
    """The unit in which text and figures show one kind of quantity."""

    label: str
    factor: float

    def text(self, value: float, digits: int = 4) -> str:
        """``value``, given in stanchion's own unit, as "2818 kN"."""
        scaled = value / self.factor
        decimals = digits - 1 - math.floor(math.log10(abs(scaled))) if scaled else 0
        return f"{scaled + 0.0:.{min(max(decimals, 0), 6)}f} {self.label}"


@dataclass(frozen=True)
class DisplayUnits:
    """The units of text and figures."""

    length: Shown
    area: Shown
    force: Shown
    stress: Shown
    moment: Shown
    curvature: Shown


DISPLAY = {
    "SI": DisplayUnits(
        Shown("mm", 1.0),
        Shown("mm²", 1.0),
        Shown("kN", 1e3),
        Shown("MPa", 1.0),
        Shown("kN m", 1e6),
        Shown("1/m", 1e-3),
    ),
    "US": DisplayUnits(
        Shown("in", INCH),
        Shown("in²", INCH**2),
        Shown("kip", KIP),
        Shown("ksi", KSI),
        Shown("kip in", KIP * INCH),
        Shown("1/in", 1 / INCH),
    ),
}

"""What a section accepts as ``concrete`` and ``steel``: a law, or a request for the default one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Union

from pydantic import Field, TypeAdapter, ValidationInfo, model_validator
from pydantic_core import core_schema

from ..core.errors import InputError
from ..core.frozen import Frozen, suggestion
from ..core.shortcut import only_explains, readers
from ..core.units import Ratio, Stress, stress_between
from .basic import Elastic
from .biaxial.kupfer import Kupfer
from .biaxial.von_mises import VonMises
from .concrete.base import Strength
from .concrete.measured import Bridge1, Bridge2, Polynomial, TabulatedConcrete
from .concrete.parabolic import Hognestad, KentPark, Munoz, ParabolaLinear, ParabolaRectangle
from .concrete.smooth import DesayiKrishnan, Eurocode2, Mander, Popovics, SakinoSun
from .creep.models import CreepInput, ShrinkageInput
from .law import Law
from .own.laws import ExpressionLaw, FunctionLaw
from .steel.base import YieldStress
from .steel.laws import Bilinear, Plateau, Rounded, TabulatedSteel


def _by_name(*laws: type[Law]) -> dict[str, type[Law]]:
    return {law.model_fields["law"].default: law for law in laws}


CONCRETE_LAWS = _by_name(
    Elastic,
    ParabolaLinear,
    Hognestad,
    KentPark,
    Munoz,
    Popovics,
    Mander,
    SakinoSun,
    DesayiKrishnan,
    Eurocode2,
    ParabolaRectangle,
    Bridge1,
    Bridge2,
    Polynomial,
    TabulatedConcrete,
    Kupfer,
)
STEEL_LAWS = _by_name(Elastic, Bilinear, Plateau, Rounded, TabulatedSteel, VonMises)
# Their tables hold Python objects, so model files and the schema do not offer them.
_OWN_LAWS = _by_name(ExpressionLaw, FunctionLaw)


class _Request(Frozen):
    """A material without a law. A key that belongs to some law is a likely slip, so it is named."""

    @model_validator(mode="before")
    @classmethod
    @only_explains
    def _refuse_keys_of_laws(cls, table: Any) -> Any:
        if isinstance(table, dict) and not table.keys() <= cls.__pydantic_fields__.keys():
            laws = CONCRETE_LAWS if issubclass(cls, Concrete) else STEEL_LAWS
            for key in [key for key in table if key not in cls.__pydantic_fields__]:
                if owners := [name for name, law in laws.items() if key in law.model_fields]:
                    raise InputError(f"needs a `law` that takes it: {', '.join(owners)}", key)
        return table


class Concrete(_Request):
    """Concrete of cylinder strength ``fc``, for which the section picks the recommended law.

    ``Concrete(law="popovics", ...)`` is that law instead, used exactly as given.
    """

    fc: Strength
    E: Annotated[float, stress_between(1e3, 1e5)] | None = None
    ft: Annotated[Stress, Field(ge=0)] | None = None
    peak_strain: Annotated[Ratio, Field(ge=5e-4, le=0.05)] | None = None
    creep: CreepInput | None = None
    shrinkage: ShrinkageInput | None = None

    def __new__(cls, /, **fields: Any) -> Any:
        return _CONCRETE.law(fields)(**fields) if "law" in fields else super().__new__(cls)

    @model_validator(mode="after")
    def _check(self) -> "Concrete":
        if self.ft is not None and self.ft > self.fc / 2:
            raise InputError(f"must be at most half of fc; got {self.ft:g} MPa", "ft")
        if self.peak_strain and self.modulus * self.peak_strain <= self.fc:
            rule = f"must exceed fc / E = {self.fc / self.modulus:.4g}"
            raise InputError(f"{rule}; got {self.peak_strain:g}", "peak_strain")
        return self

    @property
    def modulus(self) -> float:
        """``E``, or else the initial tangent of EN 1992-1-1:2004, 1.05 Ecm, MPa."""
        return self.E or 1.05 * 22_000.0 * (self.fc / 10.0) ** 0.3

    @property
    def strength(self) -> float:
        """``fc``, MPa."""
        return self.fc


class Steel(_Request):
    """Steel of yield stress ``fy``, for which the section picks the recommended law.

    ``Steel(law="bilinear", ...)`` is that law instead, used exactly as given.
    """

    fy: YieldStress
    E: Annotated[float, stress_between(1e4, 1e6)] = 200_000.0
    fu: YieldStress | None = None

    def __new__(cls, /, **fields: Any) -> Any:
        return _STEEL.law(fields)(**fields) if "law" in fields else super().__new__(cls)

    @model_validator(mode="after")
    def _check(self) -> "Steel":
        if self.fu is not None and self.fu < self.fy:
            raise InputError(f"must be at least fy = {self.fy:g} MPa; got {self.fu:g} MPa", "fu")
        return self

    @property
    def modulus(self) -> float:
        """The initial tangent, MPa."""
        return self.E

    @property
    def strength(self) -> float:
        """``fy``, MPa."""
        return self.fy


@dataclass(frozen=True, eq=False)
class _Material:
    """Validates a material by its ``law`` key. A law's schema is built only when it is used."""

    name: str
    request: type[Frozen]
    laws: dict[str, type[Law]]
    example: str

    def law(self, table: Mapping[str, Any]) -> type[Law]:
        name = table["law"]
        if isinstance(name, str) and (law := self.laws.get(name) or _OWN_LAWS.get(name)):
            return law
        hint = suggestion(str(name)[:80], list(self.laws))
        raise InputError(f"{repr(name)[:80]} is not a law of {self.name}. {hint}", "law")

    def validate(self, value: Any, info: ValidationInfo) -> Frozen:
        if isinstance(value, dict):
            kind = self.law(value) if "law" in value else self.request
            value = kind.__pydantic_validator__.validate_python(value, context=info.context)
        return self._checked(value)

    def shortcut(self, value: Any) -> Frozen:
        """``validate`` for ``core.shortcut``."""
        if type(value) is not dict:
            return self._checked(value)
        material = readers[self.law(value) if "law" in value else self.request](value)
        return self._checked(material) if "creep" in value or "shrinkage" in value else material

    def _checked(self, value: Any) -> Frozen:
        if isinstance(value, Law):
            if value.material not in (self.name, "any"):
                raise ValueError(f"must be {self.name}; got a law of {value.material}")
        elif not isinstance(value, self.request):
            raise ValueError(f"must be a table such as {self.example}; got {repr(value)[:80]}")
        if self is _STEEL:
            for key in ("creep", "shrinkage"):
                if value.__dict__.get(key) is not None:
                    raise InputError("applies to concrete only", key)
        return value

    def __get_pydantic_core_schema__(self, _source: Any, _handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(self.validate)

    def __get_pydantic_json_schema__(self, _schema: Any, handler: Any) -> Any:
        kinds: Any = Union[(self.request, *self.laws.values())]
        return handler(TypeAdapter(kinds).core_schema)


_CONCRETE = _Material("concrete", Concrete, CONCRETE_LAWS, "{ fc = 30 }")
_STEEL = _Material("steel", Steel, STEEL_LAWS, "{ fy = 350 }")

ConcreteInput = Annotated[Concrete | Law, _CONCRETE]
SteelInput = Annotated[Steel | Law, _STEEL]

"""The base of every input: immutable, validated, and with errors that name the field."""

import difflib
from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from .errors import InputError
from .shortcut import only_explains, readers

# What people call a key, in lower case, and what it may be called here.
_OTHER_NAMES = {
    "b": ("width",),
    "h": ("depth",),
    "height": ("depth", "length"),
    "thickness": ("wall",),
    "t": ("wall",),
    "vertices": ("points",),
    "corners": ("points",),
    "positions": ("at",),
    "coordinates": ("at", "points"),
    "cover": ("edge",),
    "imperfection": ("bow",),
    "years": ("days",),
    "duration": ("days",),
    "load": ("axial",),
    "p": ("axial",),
}
# Keys that are often put in the wrong table.
_HOMES = {
    "units": "It belongs on the first line of a file, above every [table]. In Python, give each "
    'number its unit, as in "12 in".',
    "axial": 'It belongs in a stage of type = "load". Without stages, the load rises to failure.',
}
# pydantic's complaints about a value's shape, which speak of Python's types.
_SHAPES = {
    "tuple_type": "must be a list, as in [ ... ]; tables in a list have [[double brackets]]",
    **dict.fromkeys(
        ("model_type", "model_attributes_type", "dict_type"),
        "must be a table, as in { key = value }",
    ),
}

# How a shortcut refuses a table: an unknown or missing key, or any validator's error.
_FAULTS = (KeyError, ValueError, AssertionError)

Made = TypeVar("Made")
Init = TypeVar("Init", bound=Callable[..., None])


def python_only(init: Init) -> Init:
    """Mark an ``__init__`` that nested validation skips, so that it keeps its units and speed."""
    init.__pydantic_base_init__ = True  # type: ignore[attr-defined]
    return init


class Frozen(BaseModel):
    """An input table. A validator blames one of its keys with ``InputError(message, key)``."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @python_only
    def __init__(self, /, **fields: Any) -> None:
        try:
            readers[type(self)](fields, self)
            return
        except _FAULTS:
            pass
        try:
            super().__init__(**fields)
        except ValidationError as error:
            raise input_error(error, fields) from None

    @classmethod
    def from_dict(cls, table: Mapping[str, Any], units: str = "SI") -> Self:
        """Build from a table whose bare numbers are in ``units``, "SI" or "US"."""
        if units == "SI" and type(table) is dict:
            try:
                return readers[cls](table)
            except _FAULTS:
                pass
        if units not in ("SI", "US"):
            raise InputError(f'must be "SI" or "US"; got {repr(units)[:80]}', "units")
        try:
            return cls.model_validate(table, context=None if units == "SI" else {"units": units})
        except ValidationError as error:
            raise input_error(error, table) from None

    def to_dict(self) -> dict[str, Any]:
        """The table that rebuilds this input, in N, mm, MPa and days."""
        return self.model_dump(mode="json", exclude_none=True, serialize_as_any=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return type(self)(**(given | changes))

    @model_validator(mode="before")
    @classmethod
    @only_explains
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        if isinstance(table, dict) and not table.keys() <= cls.__pydantic_fields__.keys():
            known = list(cls.__pydantic_fields__)
            key = next(str(key) for key in table if key not in known)
            hint = suggestion(key, known)
            hint = _HOMES.get(key, hint) if hint.startswith("Allowed") else hint
            raise InputError(f"unknown key. {hint}", key)
        return table


def assembled(kind: type[Made], /, **fields: Any) -> Made:
    """A frozen dataclass with these fields, in a third of the time that its own call takes."""
    made = object.__new__(kind)
    object.__setattr__(made, "__dict__", fields)
    return made


def suggestion(word: str, known: list[str]) -> str:
    """The nearest of ``known`` to a mistyped word, or all of them if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    near = [name for name in _OTHER_NAMES.get(word.lower(), ()) if name in by_lower_case]
    near = near or difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    if near:
        return f"Did you mean '{by_lower_case[near[0]]}'?"
    return f"Allowed: {', '.join(known)}."


def input_error(error: ValidationError, table: Any) -> InputError:
    """The first of pydantic's complaints about ``table``, in the user's terms."""
    detail = error.errors()[0]
    keys = _keys_in(table, detail)
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        message = cause.message
        keys += [cause.field] if cause.field else []
    elif isinstance(cause, ValueError):
        message = str(cause)
    elif detail["type"] == "missing":
        message = "is required"
    else:
        rule = _SHAPES.get(detail["type"]) or detail["msg"].replace("Input should", "must")
        message = f"{rule}; got {repr(detail['input'])[:80]}"
    field = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys)
    return InputError(message, field.lstrip("."))


def _keys_in(table: Any, detail: ErrorDetails) -> list[str | int]:
    """An error's location without the names of union members, which users never typed."""
    keys: list[str | int] = []
    for key in detail["loc"]:
        in_table = isinstance(table, Mapping) and key in table
        in_list = isinstance(table, list | tuple) and isinstance(key, int) and key < len(table)
        if in_table or in_list:
            keys.append(key)
            table = table[key]
    if detail["type"] == "missing":
        keys.append(detail["loc"][-1])
    return keys

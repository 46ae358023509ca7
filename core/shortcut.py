"""Building a valid input from plain numbers, three times as fast as pydantic's callbacks allow.

The rules are read from the class's pydantic schema, and the class's own checks are run, so nothing
is stated twice. A value of any other kind goes to pydantic's validator of its field. A shortcut
never explains a fault: whoever calls it validates the table again in full.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import BaseModel
from pydantic_core import SchemaValidator, core_schema

Function = TypeVar("Function", bound=Callable[..., Any])
Reader = Callable[..., Any]
# A float or an int from the first number to the second is valid as it is. The reader takes all.
Rule = tuple[float, float, Reader]

LARGEST = math.nextafter(1e30, 0)
_NO_NUMBER = math.inf, -math.inf
_BOUNDS = {"gt", "ge", "lt", "le"}
_SLOTS = "__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__"
_set_values, _set_given, _set_extra, _set_private = (vars(BaseModel)[s].__set__ for s in _SLOTS)


class NumberLike:
    """The base of what may stand for a float that its comparisons show to be in range."""

    __slots__ = ()


def passes(lowest: float = -LARGEST, highest: float = LARGEST) -> Callable[[Function], Function]:
    """Mark a validator that leaves numbers in this range alone, when they are in SI units."""

    def mark(validator: Any) -> Any:
        validator.passes = lowest, highest
        return validator

    return mark


def only_explains(validator: Function) -> Function:
    """Mark a validator that only words an error which pydantic would raise without it."""
    validator.only_explains = True  # type: ignore[attr-defined]
    return validator


class _Readers(dict[type, Reader]):
    def __missing__(self, kind: Any) -> Reader:
        schema = kind.__pydantic_core_schema__
        definitions = schema["definitions"] if schema["type"] == "definitions" else []
        self[kind] = _model(schema["schema"] if definitions else schema, definitions)
        return self[kind]


readers = _Readers()
"""For each class, a function of a dict, and optionally of a blank instance to fill."""


def _resolved(schema: Any, definitions: list[Any]) -> Any:
    if schema["type"] != "definition-ref":
        return schema
    return next(each for each in definitions if each["ref"] == schema["schema_ref"])


def _model(schema: Any, definitions: list[Any]) -> Reader:
    checks: list[Reader] = []
    schema = _resolved(schema, definitions)
    while schema["type"] == "function-after":
        checks.insert(0, schema["function"]["function"])
        schema = schema["schema"]
    kind, config, schema = schema["cls"], schema.get("config"), schema["schema"]
    while getattr(_function_of(schema), "only_explains", False):
        schema = schema["schema"]
    fields = {key: field["schema"] for key, field in schema.get("fields", {}).items()}
    if not fields or any("default_factory" in field for field in fields.values()):
        return lambda table, blank=None: kind.__pydantic_validator__.validate_python(
            table, self_instance=blank
        )
    defaults = {key: field.get("default") for key, field in fields.items()}
    required = {key for key, field in fields.items() if field["type"] != "default"}
    rules = {key: _rule(field, definitions, config) for key, field in fields.items()}

    def read(table: dict[str, Any], blank: Any = None) -> Any:
        values, given = defaults | table, set(table)
        if not required <= given:
            raise KeyError(required - given)
        for key, value in table.items():
            lowest, highest, other = rules[key]
            of = type(value)
            if of is float and lowest <= value <= highest:
                continue
            if of is int and lowest <= value <= highest:
                values[key] = float(value)
            elif of is not str or value != defaults[key]:
                values[key] = other(value)
        made = object.__new__(kind) if blank is None else blank
        _set_values(made, values)
        _set_given(made, given)
        _set_extra(made, None)
        _set_private(made, None)
        for check in checks:
            check(made)
        return made

    return read


def _function_of(schema: Any) -> Any:
    return schema["function"]["function"] if "function" in schema else None


def _range(schema: Any, lowest: float = -LARGEST, highest: float = LARGEST) -> tuple[float, float]:
    above = math.nextafter(schema.get("gt", -math.inf), math.inf)
    below = math.nextafter(schema.get("lt", math.inf), -math.inf)
    return max(lowest, above, schema.get("ge", above)), min(highest, below, schema.get("le", below))


def _rule(schema: Any, definitions: list[Any], config: Any) -> Rule:
    """The rule of a field. What it does not know, it leaves to pydantic."""
    while schema["type"] == "default":
        schema = schema["schema"]
    schema = _resolved(schema, definitions)
    kind, function = schema["type"], _function_of(schema)

    @functools.cache
    def validator() -> SchemaValidator:
        return SchemaValidator(core_schema.definitions_schema(schema, definitions), config)

    def in_full(value: Any) -> Any:
        return validator().validate_python(value)

    def inner(part: Any) -> Reader:
        return _as_reader(_rule(part, definitions, config))

    if kind == "nullable":
        lowest, highest, other = _rule(schema["schema"], definitions, config)
        return lowest, highest, lambda value: None if value is None else other(value)
    if kind == "float":
        return _number(*_range(schema), in_full)
    if hasattr(function, "passes") and schema["schema"]["type"] == "float":
        return _number(*_range(schema["schema"], *function.passes), in_full)
    if kind == "function-after" and getattr(function, "keywords", {}).keys() & _BOUNDS:
        # A bound that pydantic applies after another validator.
        lowest, highest, other = _rule(schema["schema"], definitions, config)
        return *_range(function.keywords, lowest, highest), lambda value: function(other(value))
    if kind == "int":
        low, high = _range(schema)
        return *_NO_NUMBER, lambda v: v if type(v) is int and low <= v <= high else in_full(v)
    if kind == "literal":
        words = {word for word in schema["expected"] if type(word) is str}
        return *_NO_NUMBER, lambda v: v if type(v) is str and v in words else in_full(v)
    if kind == "tuple" and "variadic_item_index" not in schema and len(schema["items_schema"]) == 2:
        first, second = map(inner, schema["items_schema"])

        def pair(v: Any) -> Any:
            is_pair = type(v) in (tuple, list) and len(v) == 2
            return (first(v[0]), second(v[1])) if is_pair else in_full(v)

        return *_NO_NUMBER, pair
    if _is_model(schema):
        read = _model(schema, definitions)
        return *_NO_NUMBER, lambda value: read(value) if type(value) is dict else in_full(value)
    if kind == "function-plain":
        return *_NO_NUMBER, getattr(getattr(function, "__self__", None), "shortcut", in_full)
    if kind in ("function-before", "function-after") and schema["function"]["type"] == "no-info":
        first, then = function, inner(schema["schema"])
        if kind == "function-after":
            first, then = then, first
        return *_NO_NUMBER, lambda value: then(first(value))
    return *_NO_NUMBER, in_full


def _is_model(schema: Any) -> bool:
    return _is_model(schema["schema"]) if schema["type"] == "function-after" else "cls" in schema


def _number(lowest: float, highest: float, in_full: Reader) -> Rule:
    def other(value: Any) -> Any:
        in_range = isinstance(value, NumberLike) and lowest <= value <= highest  # type: ignore[operator]
        return value if in_range else in_full(value)

    return lowest, highest, other


def _as_reader(rule: Rule) -> Reader:
    lowest, highest, other = rule
    return lambda v: float(v) if type(v) in (float, int) and lowest <= v <= highest else other(v)

"""The field type of a section: a table with a ``type``, or a section that is already built."""

from typing import Annotated, Any, Union

from pydantic import TypeAdapter, ValidationInfo
from pydantic_core import core_schema

from ...core.errors import InputError
from ...core.frozen import suggestion
from ...core.shortcut import readers
from .base import Section
from .custom import Custom, SteelSection
from .filled import FilledRect, FilledRound
from .rectangular import Encased, ReinforcedConcrete
from .round import ReinforcedRound

SECTIONS: dict[str, type[Section]] = {
    "rc": ReinforcedConcrete,
    "rc-round": ReinforcedRound,
    "encased": Encased,
    "filled-rect": FilledRect,
    "filled-round": FilledRound,
    "steel": SteelSection,
    "custom": Custom,
}


def section_class(table: dict[str, Any]) -> type[Section]:
    """The class that a table's ``type`` names."""
    name = table.get("type")
    if isinstance(name, str) and name in SECTIONS:
        return SECTIONS[name]
    if name is None:
        raise InputError(f"is required. Allowed: {', '.join(SECTIONS)}", "type")
    hint = suggestion(str(name)[:80], list(SECTIONS))
    raise InputError(f"{repr(name)[:80]} is not a type of section. {hint}", "type")


class _ByType:
    """Validates a section by its ``type``. A class's schema is built only when it is used."""

    def validate(self, value: Any, info: ValidationInfo) -> Section:
        if isinstance(value, dict):
            validator = section_class(value).__pydantic_validator__
            return validator.validate_python(value, context=info.context)
        return self.shortcut(value)

    def shortcut(self, value: Any) -> Section:
        """``validate`` for ``core.shortcut``."""
        if type(value) is dict:
            return readers[section_class(value)](value)
        if isinstance(value, Section):
            return value
        raise ValueError(f'must be a table such as {{ type = "rc", ... }}; got {repr(value)[:80]}')

    def __get_pydantic_core_schema__(self, _source: Any, _handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(self.validate)

    def __get_pydantic_json_schema__(self, _schema: Any, handler: Any) -> Any:
        kinds: Any = Union[tuple(SECTIONS.values())]  # noqa: UP007
        return handler(TypeAdapter(kinds).core_schema)


SectionInput = Annotated[Section, _ByType()]

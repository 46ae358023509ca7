"""Models from files and tables."""

import os
from collections.abc import Mapping
from typing import Any

from ..analysis.model import Model
from ..core.errors import InputError


def load(source: str | os.PathLike[str] | Mapping[str, Any]) -> Model:
    """The model in a TOML or JSON file, or in a dict of the same shape."""
    if isinstance(source, Mapping):
        return Model.from_table(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a model must be a path or a dict; got {repr(source)[:80]}")
    from .reading.models import read_model

    return Model.from_table(read_model(source))

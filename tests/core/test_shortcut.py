"""The shortcut accepts what pydantic accepts, and builds the same."""

import copy
import math
import random

import numpy as np
import pytest
from column_generator import random_column
from pydantic import BaseModel, ValidationError

from stanchion import Model
from stanchion.core.shortcut import readers

ODD = [0, 0.0, -1.0, 1, 3, True, None, 0.5, 1e-9, 2.5e3, 1e30, 10**400, math.nan, math.inf]
ODD += ["12 in", "fixed", "", [], [30, 40.0], (1, 2, 3), {}, np.float64(20), np.int64(2)]
MORE = {"title": "C1", "solver": {"step": 2, "tolerance": 1e-5, "max_steps": 90, "drop": 0.5}}


def spelled_out(value):
    """With every type, and with the keys that were given."""
    if isinstance(value, BaseModel):
        parts = [(key, spelled_out(part)) for key, part in vars(value).items()]
        return type(value), parts, value.model_fields_set, value.__pydantic_extra__
    return tuple(map(spelled_out, value)) if type(value) is tuple else (type(value), value)


def places(table):
    for key, value in table.items():
        yield table, key
        if isinstance(value, dict):
            yield from places(value)


def both(table):
    built = []
    for read in Model.model_validate, readers[Model]:
        try:
            built.append(spelled_out(read(table)))
        except (ValidationError, ValueError, KeyError):
            built.append(None)
    return built


@pytest.mark.parametrize("seed", range(28))
def test_it_agrees_with_pydantic_on_good_and_spoilt_tables(seed):
    table, draw, refused = random_column(seed) | MORE, random.Random(seed), 0
    full, short = both(table)
    assert full is not None
    assert short == full
    for _ in range(100):
        spoilt = copy.deepcopy(table)
        owner, key = draw.choice(list(places(spoilt)))
        match draw.randrange(8):
            case 0:
                del owner[key]
            case 1:
                owner[draw.choice(["depth", "creep", "ft", "colour"])] = owner[key]
            case _:
                owner[key] = draw.choice(ODD)
        full, short = both(spoilt)
        assert short == full, (key, owner.get(key))
        refused += full is None
    assert 20 < refused < 100


def test_a_model_shares_nothing_with_its_table():
    table = random_column(0)
    model = Model.from_dict(table)
    before = model.to_dict()
    for owner, key in list(places(table)):
        owner[key] = None
    assert model.to_dict() == before

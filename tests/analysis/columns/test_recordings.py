"""No result depends on whether its model was meshed afresh or by a replay."""

import random

import numpy as np
import pytest
from column_generator import random_column

import stanchion as st
from stanchion.analysis import recordings
from support.columns import ENCASED, model


def scattered(node, draw, spread):
    """A table with most of its floats changed."""
    if isinstance(node, dict):
        return {key: scattered(value, draw, spread) for key, value in node.items()}
    if isinstance(node, list):
        return [scattered(value, draw, spread) for value in node]
    changes = isinstance(node, float) and draw.random() < 0.8
    return node * draw.uniform(1 - spread, 1 + spread) if changes else node


def replays(table, seed):
    """How many of a table's variations were replayed. Each must give the plan made afresh."""
    recordings.forget()
    draw, count = random.Random(seed), 0
    for spread in [0.001] * 6 + [0.05, 0.3] * 10:
        try:
            varied = st.load(scattered(table, draw, spread))
            expected = recordings.afresh(varied, True)
        except st.InputError:
            continue
        plan, *rest = recordings.ready(varied, True)
        assert np.array_equal(plan[:, : expected[0].size], expected[0])
        assert rest == list(expected[1:])
        # A replayed plan has the tape's registers after it.
        count += plan.size > expected[0].size
    return count


def test_a_replay_gives_the_same_plan_to_the_last_bit():
    counts = {}
    for seed in range(70):
        table = random_column(seed)
        counts.setdefault(table["section"]["type"], []).append(replays(table, seed))
    for kind in "rc", "encased", "filled-rect", "filled-round":
        assert np.count_nonzero(counts[kind]) >= 3, counts
    assert not any(counts["custom"])


def test_a_result_is_the_same_before_and_after_its_like_were_recorded():
    recordings.forget()
    columns = [model(ENCASED, 5000 + 500 * i, {"ex": 20 + i, "ey": 30}) for i in range(6)]
    first = [column.run(until="peak").to_dict() for column in columns]
    assert [column.run(until="peak").to_dict() for column in columns] == first


def test_a_replay_does_not_let_bad_input_through():
    for length in range(3000, 9000, 1000):
        model(ENCASED, length, {"ex": 20}).run()
    with pytest.raises(st.InputError, match="under a tenth"):
        model(ENCASED, 8, {"ex": 20}).run()

"""Samples that run in a batch give the rows that they would give one by one."""

import pandas as pd
import pytest

import stanchion as st
from stanchion.analysis import parallel
from stanchion.analysis.studies import batch, cases
from support.studies import RANDOM, REINFORCED


def scatter(cov):
    return {"distribution": "normal", "mean": 1, "cov": cov, "relative": "factor"}


def with_column(**keys):
    return REINFORCED | {"column": REINFORCED["column"] | keys}


TIES = {"diameter": 10, "spacing": 150, "steel": {"fy": 420}}
ENCASED = REINFORCED["section"] | {"type": "encased", "ties": TIES}
ENCASED["shape"] = {"name": "W6x25", "steel": {"fy": 345}}
BOX = {"type": "filled-rect", "width": 8, "depth": "0.2 m", "wall": 0.3}
BOX |= {"concrete": {"fc": 5}, "steel": {"fy": 50}}
STUDIES = {
    "default laws": (REINFORCED, RANDOM),
    "ties, a bow and the model's error": (
        with_column(bow=5) | {"section": ENCASED},
        RANDOM
        | {"section.ties.spacing": scatter(0.2), "column.bow": scatter(0.3)}
        | {"model_error": {"distribution": "normal", "mean": 1, "cov": 0.6}},
    ),
    "some invalid": (REINFORCED, {"section.bars.diameter": scatter(0.7)}),
    "US units": (
        {"units": "US", "section": BOX, "column": {"length": 150, "top": {"ex": 2, "ey": 1}}},
        {key: scatter(0.1) for key in ("section.wall", "section.width", "column.length")},
    ),
    "a preset": (REINFORCED | {"section": REINFORCED["section"] | {"ties": TIES}}, "bhola"),
    "springs": (
        with_column(bottom={"ex": 40, "ry": 1e10}, elements=2),
        RANDOM | {"column.bottom.ry": scatter(0.2)},
    ),
    "some beyond the reduction": (
        with_column(length=14000, top={"ex": 500}),
        {"column.length": scatter(0.3), "column.top.ex": scatter(0.3)},
    ),
}


def rows(name, samples=60, workers=1):
    table, random = STUDIES[name]
    drawn = {"preset" if isinstance(random, str) else "random": random}
    return st.Study(table, **drawn, samples=samples, seed=3).run(workers=workers).rows


@pytest.mark.parametrize("name", STUDIES)
def test_a_batch_changes_no_row(name, monkeypatch):
    singly, row = [], cases._row
    monkeypatch.setattr(cases, "_row", lambda *given: singly.append(1) or row(*given))
    monkeypatch.setattr(st.Study, "_chunk_size", 60)
    together = rows(name)
    assert len(singly) < 25
    monkeypatch.setattr(batch, "FEWEST", 1000)
    singly.clear()
    pd.testing.assert_frame_equal(together, rows(name), check_exact=True)
    assert len(singly) == 60
    is_spoilt = "invalid" in name or "error" in name
    assert set(together.status) == ({"complete", "invalid"} if is_spoilt else {"complete"})


def test_two_workers_give_the_rows_of_one(monkeypatch):
    monkeypatch.setattr(parallel, "_START_SECONDS", 0.0)
    monkeypatch.setattr(parallel, "_last_used", -1e9)
    alone, shared = (rows("default laws", 9000, workers) for workers in (1, 2))
    pd.testing.assert_frame_equal(shared, alone, check_exact=True)
    assert parallel._last_used > 0, "no worker was used"


def test_an_unforeseen_error_spoils_only_its_own_row(monkeypatch):
    table = cases.Draws.table
    study = st.Study(REINFORCED, random=RANDOM, samples=12)
    monkeypatch.setattr(st.Study, "_chunk_size", 12)
    monkeypatch.setattr(batch, "FEWEST", 1000)
    monkeypatch.setattr(
        cases.Draws,
        "table",
        lambda draws, at: 1 / 0 if at == 0 and len(draws.errors) > 1 else table(draws, at),
    )
    assert study.run(workers=1).rows.status.tolist() == ["failed"] + ["complete"] * 11

"""The reduction for pin-ended columns, against a closed form and the general equations."""

import math

import numpy as np
import pytest
from column_generator import pinned_column

import stanchion as st
from stanchion.analysis import direct
from stanchion.analysis.column_mesh import column_mesh
from stanchion.fem import strut
from stanchion.fem.arrays import FIX, NOW, RATE, START
from stanchion.fem.members import member_results
from stanchion.fem.path import evaluate
from stanchion.fem.structure import Structure
from support.columns import ELASTIC, ENCASED, FILLED_RECT, REINFORCED, concrete, model

SMOOTH = FILLED_RECT | {
    "concrete": {"law": "elastic", "E": 20_000},
    "steel": {"law": "rounded", "fy": 350, "unloading": "retrace"},
}
TIGHT = {"tolerance": 1e-10}
COLUMNS = {
    "half": {"ends": {"ex": 50, "ey": 90}, "bow": [-5, 3]},
    "whole": {"bottom": {"ex": -20, "ey": 90}, "top": {"ex": 70, "ey": 40}, "bow": [-5, 3]},
    "plane": {"bottom": {"ey": 30}, "top": {"ey": 120}, "plane": "y"},
    "segments": {
        "ends": {"ex": 50, "ey": 90},
        "segments": [{"start": 1000, "end": 3200, "section": SMOOTH | {"wall": 12}}],
    },
}


def loaded(column, load, reduced=True):
    built = column_mesh(column)
    reduction = reduced * (strut.HALF if built.half else strut.WHOLE)
    structure = Structure(built.mesh, column.solver, column.column.length, reduced=reduction)
    structure.follow(built.axial(), load)
    assert structure.factor == load
    return structure


def test_the_secant_formula():
    length, rigidity = 12_000, 30_000 * 400 * 300**3 / 12
    load = 0.5 * math.pi**2 * rigidity / length**2
    history = loaded(model(ELASTIC, length, {"ex": 20}, elements=4), load).history()
    # The column shortens, and that lessens the load's effect by the same share.
    kept = 1 - load / (30_000 * 300 * 400)
    exact = 20 * (1 / math.cos(length / 2 * math.sqrt(kept * load / rigidity)) - 1)
    assert -history.freedoms[-1, -1, 0] == pytest.approx(exact, rel=3e-4)


@pytest.mark.parametrize("name", COLUMNS)
def test_a_yielding_column_has_the_state_of_the_general_equations(name):
    column = model(SMOOTH, 5000, solver=TIGHT, elements=8, **COLUMNS[name])
    reduced, general = (loaded(column, 1.5e6, each).history() for each in (True, False))
    pairs, shear = [], general.reactions[-1, 0, :2]
    assert reduced.reactions[-1, 0, :2] == pytest.approx(shear, rel=2e-4, abs=1e-7 * 1.5e6)
    for own, other in zip(member_results(reduced), member_results(general), strict=True):
        for key in "displacement", "axes", "strains", "forces":
            pairs += zip(getattr(own, key)[-1].T, getattr(other, key)[-1].T, strict=True)
        assert own.torque[-1] == pytest.approx(other.torque[-1], abs=2e-3 * 1e6)
    for own, other in pairs:
        assert own == pytest.approx(other, abs=2e-4 * abs(other).max() + 1e-9)


@pytest.mark.parametrize("name", COLUMNS)
def test_the_tangent_matches_finite_differences_of_the_path(name):
    """It leaves out terms of the order of the axial strain and of the slope squared."""
    arrays = loaded(model(SMOOTH, 5000, solver=TIGHT, **COLUMNS[name]), 1.5e6).arrays
    vectors, first = arrays.vectors, 1 + 6 * len(arrays.nodes)

    def strains(row):
        own = vectors[row, first:].reshape(len(arrays.beams), -1)[:, 6:]
        return own.reshape(-1, 3) * [1, 100, 100]

    def solved(load):
        vectors[NOW], vectors[NOW, 0] = vectors[START], load
        for _ in range(10):
            evaluate(arrays)
            vectors[NOW] += vectors[FIX]
        assert arrays.work["error"][0] < 1e-12 * load
        return strains(NOW)

    rates = (solved(1.51e6 + 10) - solved(1.51e6 - 10)) / 20
    solved(1.51e6)
    assert strains(RATE) == pytest.approx(rates, abs=3e-3 * abs(rates).max())


def test_random_columns_have_the_peak_of_the_whole_path():
    reduced = 0
    for seed in range(140):
        column = st.load(pinned_column(seed))
        early, reduction = direct.run(column, True)
        if reduction:
            assert early.peak.load == pytest.approx(column.run().peak.load, rel=5e-4), seed
            reduced += 1
    assert reduced > 50


DEEP = REINFORCED | {"width": 150, "depth": 900, "concrete": concrete(40)}
DEEP["bars"] = REINFORCED["bars"] | {"nx": 2, "edge": 40}
STEEL = {"type": "steel", "shape": {"name": "W12x26", "steel": {"fy": 345}}}


@pytest.mark.parametrize(
    "column",
    [
        model(ENCASED, 9000),
        model(ENCASED, 9000, bottom={"ex": -50}, top={"ex": 50}),
        model(ENCASED, 20_000, {"ex": 1500}),
        model(DEEP, 7000, {"ey": 900}),
        model(STEEL, 5000, {"ey": 300}),
        model(ELASTIC, 9000, {"ex": 30}),
    ],
    ids=["straight", "double curvature", "steep", "narrow", "open steel", "no peak"],
)
def test_what_it_cannot_describe_goes_to_the_general_equations(column):
    early, reduction = direct.run(column, True)
    assert not reduction
    assert early.peak.load == pytest.approx(column.run().peak.load, rel=2e-5)


def test_lateral_torsional_buckling_is_seen_no_later_than_by_the_general_equations():
    section = ELASTIC | {"width": 150, "depth": 600}
    column = model(section, 9000, {"ey": 300}, elements=8)
    critical = column.run().peak.bifurcation_load
    euler = math.pi**2 * 30_000 * 600 * 150**3 / 12 / 9000**2
    assert critical < 0.998 * euler
    arrays = loaded(column, 0.99 * critical).arrays
    arrays.vectors[NOW, 0] = critical
    for _ in range(4):
        evaluate(arrays)
        arrays.vectors[NOW] += arrays.vectors[FIX]
    assert arrays.work["negative"][0] == 1


def test_keeping_the_fibres_changes_nothing():
    column = model(ENCASED, 8000, bottom={"ex": 20}, top={"ex": 40, "ey": 30})
    lean, kept = (column.run(until="peak", fibres=fibres) for fibres in (False, True))
    assert direct.run(column, True)[1] == strut.WHOLE
    assert lean.peak == kept.peak
    assert np.array_equal(lean.members[0].displacement, kept.members[0].displacement)
    assert kept.members[0].stress is not None

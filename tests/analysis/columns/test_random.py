"""The first columns of ``benchmarks/random_columns.py``, and those that once went wrong."""

import pytest
from column_generator import random_column
from random_columns import examine

import stanchion as st

HARD = {
    "a nearly straight column must not jump to the branch on the wrong side": [58, 265, 358],
    "brittle cracks must not make the path circle": [294, 448, 490],
    "sway on a soft spring must not creep along": [513],
    "a new hinge may lift the load a little, on a stable branch": [375, 636, 1030, 1588],
    "a nearly elastic column may stiffen after a shallow dip": [596, 686, 1088, 2156],
    "bare steel may rise again after a shallow dip": [1881],
    "a column that buckles on a soft spring must go on swaying": [1574],
    "a long step must not pass over a brief softening": [5373, 7760, 8558],
}


def warnings_of(result):
    return [note for note in result.notes if note.startswith("Check the peak")]


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_every_column_comes_down(first):
    faults = {seed: examine(seed, refine=seed % 10 == 0)[1] for seed in range(first, first + 20)}
    assert not any(faults.values()), {seed: fault for seed, fault in faults.items() if fault}


@pytest.mark.parametrize("elements", [None, 4])
@pytest.mark.parametrize("seed", [seed for seeds in HARD.values() for seed in seeds])
def test_hard_columns(seed, elements):
    """Most showed their fault on four elements, so they run on those as well as the default."""
    result, faults, _ = examine(seed, refine=True, elements=elements)
    assert not faults
    assert len(result.path) < 2000


def test_a_column_that_has_risen_again_after_spalling_may_do_so_once_more():
    result, faults, _ = examine(6195, refine=True, elements=4)
    assert not faults
    assert len(result.path) < 2000
    # On the default elements, smaller steps move its peak by 1 %, and a note must warn of that.
    result, faults, _ = examine(6195)
    assert not faults
    assert warnings_of(result)


@pytest.mark.parametrize("seed", [2542, 4661, 6224])
def test_a_restrained_column_that_hinges_before_its_peak_has_enough_elements(seed):
    usual, fine = (st.load(random_column(seed, count)).run() for count in (None, 32))
    assert usual.peak.load == pytest.approx(fine.peak.load, rel=0.01)


@pytest.mark.parametrize("seed", [1601, 2686])
def test_bare_steel_that_twists_has_enough_elements(seed):
    usual, fine = (st.load(random_column(seed, count)).run(until="peak") for count in (None, 48))
    assert usual.peak.load == pytest.approx(fine.peak.load, rel=0.004)


@pytest.mark.parametrize("elements", [None, 4])
def test_the_search_for_a_peak_goes_on_while_springs_may_relieve_a_crushed_end(elements):
    model = st.load(random_column(5179, elements))
    assert model.run(until="peak").peak.load == pytest.approx(model.run().peak.load, rel=1e-3)


@pytest.mark.parametrize(
    ("seed", "elements", "cause"),
    [
        (6768, None, "crushed"),
        (7826, None, "crushed"),
        (1849, 4, "jumps"),
        (0, None, None),
        (7100, None, None),
    ],
)
def test_a_peak_after_crushing_or_before_a_jump_comes_with_a_warning(seed, elements, cause):
    table = random_column(seed, elements)
    result, study = st.load(table).run(), st.Study(table).run(workers=1)
    warnings = warnings_of(result)
    assert [cause in warning for warning in warnings] == ([True] if cause else [])
    assert (result.path.strain[result.peak.step] > 0.01) == (cause == "crushed")
    assert study.rows["reason"].dropna().tolist() == warnings
    summary = study.to_dict()
    assert (summary["doubtful_peaks"], summary["creep_failures"]) == (len(warnings), 0)

import dataclasses
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import stanchion as st
from stanchion.fem import structure
from support.columns import ELASTIC, ENCASED, FILLED_RECT, REINFORCED, model

ENDS = {"ex": 30, "ey": 90}


def column(**settings):
    return model(REINFORCED, 7500, ENDS, **settings)


def test_a_load_stage_on_the_way_changes_nothing():
    staged = column(stages=[st.Load(axial="1000 kN"), st.Fail()]).run()
    assert staged.path.load[staged.path.stage == 1][-1] == 1e6
    assert staged.peak.load == pytest.approx(column().run().peak.load, rel=2e-4)


def test_unloading_leaves_a_set_and_reloading_regains_the_path():
    peak = model(FILLED_RECT, 3000, ENDS).run().peak.load
    stages = [st.Load(axial=0.97 * peak), st.Load(axial=0), st.Fail()]
    result = model(FILLED_RECT, 3000, ENDS, stages=stages).run()
    loaded, unloaded = (result.path.uy[result.path.stage == stage][-1] for stage in (1, 2))
    assert 0.01 < unloaded / loaded < 0.5
    assert result.peak.load == pytest.approx(peak, rel=0.005)


def test_a_load_above_the_capacity_is_incomplete_and_gives_the_capacity():
    result = column(stages=[st.Load(axial=3e6)]).run()
    assert result.status == "incomplete"
    assert "its load of 3000 kN is above the capacity" in result.stop_reason
    assert result.peak.load == pytest.approx(column().run().peak.load, rel=2e-4)


def test_bending_to_failure_under_a_held_load_meets_the_eccentric_capacity():
    peak = model(REINFORCED, 5000, {"ey": 200}).run().peak.load
    stages = [st.Load(axial=peak), st.Fail(bottom_mx=1e6, top_mx=1e6)]
    result = model(REINFORCED, 5000, stages=stages).run()
    assert result.peak.load == pytest.approx(peak)
    assert result.peak.factor * 1e6 == pytest.approx(200 * peak, rel=0.01)


def test_a_pushed_cantilever_balances_its_base_moment():
    stages = [st.Load(axial=1e6), st.Fail(lateral=[st.Lateral(fx=1, at=3000)])]
    ends = {"bottom": {"rx": "fixed", "ry": "fixed"}, "top": {"ux": "free", "uy": "free"}}
    result = model(ENCASED, 3000, stages=stages, **ends).run()
    path, pushed = result.path, result.path.stage == 2
    statics = path.factor * (3000 - path.shortening) + 1e6 * path.top_ux
    assert path.bottom_my[pushed] == pytest.approx(statics[pushed], rel=1e-3)
    assert path.factor[-1] < 0.9 * result.peak.factor


def test_a_step_limit_is_incomplete_and_keeps_its_steps():
    result = column(solver={"max_steps": 5}).run()
    assert (result.status, result.peak.mode) == ("incomplete", "not reached")
    assert result.path.load == pytest.approx(column().run().path.load[: len(result.path)])


def test_ctrl_c_keeps_the_steps_of_a_short_path_with_very_many_fibres(monkeypatch):
    keep = structure.Structure.keep

    def interrupted(self, rows):
        keep(self, rows[:5])
        raise KeyboardInterrupt

    monkeypatch.setattr(structure.Structure, "keep", interrupted)
    with pytest.raises(st.Interrupted) as caught:
        model(REINFORCED | {"refine": 8}, 5000, ENDS).run()
    assert len(caught.value.result.path) == 5


def test_ctrl_c_keeps_the_converged_steps(monkeypatch):
    calls, trace = [], structure.trace

    def interrupted(arrays, rows):
        calls.append(1)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return trace(arrays, rows)

    monkeypatch.setattr(structure, "trace", interrupted)
    with pytest.raises(st.Interrupted) as caught:
        column(solver={"step": 0.05}).run()
    assert caught.value.result.status == "incomplete"
    assert len(caught.value.result.path) > 50


def test_runs_in_threads_share_nothing():
    columns = [model(REINFORCED, length, ENDS) for length in range(2000, 10_000, 500)]
    with ThreadPoolExecutor(4) as pool:
        threaded = list(pool.map(lambda column: column.run().path.load, columns))
    assert all(np.array_equal(a, b.run().path.load) for a, b in zip(threaded, columns, strict=True))


def test_the_classes_and_the_table_are_one_schema():
    section = st.ReinforcedConcrete.from_dict(REINFORCED)
    end = st.End(ex="3 cm", ey=90)
    by_class = st.Column(section, length="7.5 m", bottom=end, top=end).run()
    assert by_class.peak == column().run().peak
    assert st.load(json.loads(json.dumps(by_class.to_dict()))["model"]).run().peak == by_class.peak
    assert pickle.loads(pickle.dumps(by_class)).peak == by_class.peak
    with pytest.raises((dataclasses.FrozenInstanceError, ValueError, TypeError, AttributeError)):
        end.ex = 0


def test_us_units_change_bare_numbers():
    section = {"type": "rc", "width": 12, "depth": 16, "concrete": {"law": "elastic", "E": 4000}}
    table = {"units": "US", "section": section, "column": {"length": "30 ft"}}
    kip = np.pi**2 * 4000 * 16 * 12**3 / 12 / 360**2
    assert st.load(table).buckling().loads[0] == pytest.approx(4448.222 * kip, rel=0.003)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"lenght": 1}, "column.lenght.*length"),
        ({"top": {"ux": "free"}}, "top.ux.*mechanism"),
        ({"top": {"rx": "pinned"}}, "top.rx.*fixed"),
        ({"top": {"rx": -1}}, "top.rx.*0 or more"),
        ({"top": {"ex": "3 kN"}}, "top.ex"),
        ({"top": {"ex": float("nan")}}, "top.ex"),
        ({"top": {"ey": 5}, "plane": "x"}, "top.ey.*plane"),
        ({"bow": 1000}, "bow.*length/20"),
        ({"braces": [{"at": 9000}]}, r"braces\[0\].at"),
        ({"stages": [{"type": "lod"}]}, r"stages\[0\].type.*load"),
        ({"stages": [{"type": "load"}]}, r"stages\[0\].axial"),
        ({"stages": [{"type": "fail", "top_mx": 0}]}, r"stages\[0\].*all zero"),
        ({"stages": [{"type": "fail", "lateral": [{"fx": 1}]}]}, r"lateral\[0\].at"),
        ({"solver": {"drop": 1}}, "solver.drop"),
    ],
)
def test_bad_input_names_the_field(settings, message):
    with pytest.raises(st.InputError, match=message):
        model(ELASTIC, 6000, **settings)


def test_travel_is_how_far_the_load_points_come_together():
    ends = {
        "bottom": {"ex": 90, "ey": -40, "rocker": 0.6, "rx": 2e10},
        "top": {"ex": 60, "ey": 150},
    }
    result = model(REINFORCED, 9000, **ends).run()
    member, points = result.members[0], []
    for at, end in (0, ends["bottom"]), (-1, ends["top"]):
        arm = end["ex"] * member.axes[:, at, 0, 2] + end["ey"] * member.axes[:, at, 1, 2]
        points.append(member.displacement[:, at, 2] + arm)
    assert result.path.travel == pytest.approx(points[0] - points[1], rel=1e-3, abs=1e-9)

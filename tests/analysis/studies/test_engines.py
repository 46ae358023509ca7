import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest

import stanchion as st
from stanchion.analysis import parallel
from stanchion.analysis.studies.store import Store
from stanchion.interface.cli import main
from support.studies import RANDOM, REINFORCED

# A restrained column is slow enough for its study to have many chunks.
RESTRAINED = REINFORCED | {"column": REINFORCED["column"] | {"top": {"ex": 40, "ry": 1e9}}}
STUDY = {"model": RESTRAINED, "grid": {"column.length": [3000, -1, 6000]}, "random": RANDOM}
STUDY |= {"samples": 200, "seed": 7, "sampling": "sobol"}
FIXTURE = Path(__file__).parents[2] / "fixtures" / "study-parts-1"


@pytest.fixture(scope="module")
def on_one_core():
    return st.load_study(STUDY).run(workers=1).rows


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        yield client


def assert_same(rows, expected):
    pd.testing.assert_frame_equal(rows, expected, check_exact=True)


def test_two_workers_give_the_rows_of_one(on_one_core, monkeypatch):
    monkeypatch.setattr(parallel, "_START_SECONDS", 0.0)
    rows = st.load_study(STUDY).run(workers=2).rows
    assert_same(rows, on_one_core)
    assert time.monotonic() - parallel._last_used < 30, "no worker was used"


def test_the_command_gives_the_same_rows_on_a_cluster(on_one_core, client, tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(STUDY))
    options = ["--out", str(tmp_path / "r.parquet"), "--scheduler", client.scheduler.address]
    with pytest.raises(SystemExit, match="0"):
        main(["study", str(tmp_path / "s.json"), *options])
    assert_same(pd.read_parquet(tmp_path / "r.parquet"), on_one_core)


def test_killing_a_worker_in_mid_study_changes_no_row(on_one_core, client, monkeypatch):
    victim = min(client.run(os.getpid).values())
    write, written = Store.write, []

    def write_and_kill(store, number, rows):
        written.append(number)
        if len(written) == 3:
            psutil.Process(victim).kill()
        return write(store, number, rows)

    monkeypatch.setattr(Store, "write", write_and_kill)
    assert_same(st.load_study(STUDY).run(client=client).rows, on_one_core)
    assert victim not in client.run(os.getpid).values()
    assert len(written) == len(set(written)) > 3


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGINT", 3)])
def test_a_stopped_command_resumes_and_loses_no_chunk(on_one_core, tmp_path, capsys, name, status):
    (tmp_path / "s.json").write_text(json.dumps(STUDY))
    arguments = ["study", str(tmp_path / "s.json"), "--out", str(tmp_path / "r.parquet"), "--json"]

    def chunks():
        return list(tmp_path.glob("r.parquet.parts/*/[0-9]*.arrow"))

    with subprocess.Popen(
        [sys.executable, "-m", "stanchion", *arguments, "--workers", "1"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        while len(chunks()) < 3 and command.poll() is None:
            time.sleep(0.002)
        command.send_signal(getattr(signal, name))
    assert command.returncode == status
    assert not (tmp_path / "r.parquet").exists()
    finished = sum(len(pd.read_feather(chunk)) for chunk in chunks())
    with pytest.raises(SystemExit, match="0"):
        main(arguments)
    assert 0 < json.loads(capsys.readouterr().out)["resumed"] == finished < 600
    assert_same(pd.read_parquet(tmp_path / "r.parquet"), on_one_core)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["r.parquet", "s.json"]


SMALL = {"model": REINFORCED, "random": RANDOM, "samples": 8, "table": {"column.length": [3000]}}
SMALL["table"]["id"] = ["A"]


def interrupt(study, out, monkeypatch):
    write = Store.write

    def write_five(store, number, rows):
        if number == 5:
            raise KeyboardInterrupt
        return write(store, number, rows)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Store, "write", write_five)
        study.run(out, workers=1)


CHANGES = [
    {"seed": 1},
    {"sampling": "sobol"},
    {"table": {"column.length": [3001], "id": ["A"]}},
    {"table": {"column.length": [3000], "id": ["B"]}},
    {"model": REINFORCED | {"column": {"length": 1, "top": {"ex": 41}}}},
    {"random": RANDOM | {"section.concrete.fc": {"distribution": "normal", "mean": 30, "sd": 1}}},
]


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_study_is_not_mixed_with_old_rows(tmp_path, monkeypatch, change):
    interrupt(st.Study(**SMALL), tmp_path / "r.csv", monkeypatch)
    changed = st.Study(**SMALL | change)
    result = changed.run(tmp_path / "r.csv")
    assert result.resumed == 0
    assert_same(result.rows, changed.run().rows)


def test_a_damaged_chunk_is_run_again(tmp_path, monkeypatch):
    study = st.Study(**SMALL)
    interrupt(study, tmp_path / "r.csv", monkeypatch)
    chunk = next(tmp_path.glob("*/*/000002.arrow"))
    chunk.write_bytes(chunk.read_bytes()[:200])
    result = study.run(tmp_path / "r.csv")
    assert result.resumed == 4
    assert_same(result.rows, study.run().rows)


def test_chunks_of_format_1_are_read_and_have_todays_columns(tmp_path):
    study = st.Study(REINFORCED, grid={"column.length": [3000, -1]})
    shutil.copytree(FIXTURE, tmp_path / "r.csv.parts" / study._fingerprint())
    result = study.run(tmp_path / "r.csv")
    assert result.resumed == 2
    assert list(result.rows["status"]) == ["complete", "invalid"]
    pd.testing.assert_series_equal(result.rows.dtypes, study.run().rows.dtypes)

"""stanchion beside OpenSeesPy, xara and structuralcodes, on one core, at equal accuracy.

    python benchmarks/speed.py [paths] [peaks] [study] [creep] [surface] [xara] [--search]

Times are CPU times and include building the model. The programs take turns, so that a busy machine
treats them alike. Each uses the fastest accurate setting in settings.json, which --search finds
afresh in a few minutes. OpenSeesPy is timed twice: "usual" has midpoint fibres and the whole
column, and "lean" has Gauss fibres and half of a symmetric column.
No turn uses a recording of another's meshing, and a whole path is always meshed afresh.
The exit status is 1 if a peak is further than 0.5 % from its converged value.
"""

import argparse
import copy
import functools
import importlib.util
import json
import statistics
import sys
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import cases
import tuning
from tuning import ACCURACY, PROGRAMS

import stanchion as st
from stanchion.analysis import recordings

SETTINGS = Path(__file__).with_name("settings.json")
COLUMNS, SAMPLES = 1000, 4000
# The peer runs the first so many of them, and both programs are tuned and checked on those.
PEER_COLUMNS, PEER_SAMPLES = 40, 24


class Row(NamedTuple):
    """Seconds for one analysis, and the largest error, of each program."""

    work: str
    seconds: dict[str, float]
    errors: dict[str, float]


def in_turns(runs, rounds):
    """The time of each of ``runs``, a function and the count of analyses that it makes.

    It is the geometric mean of the rounds, so a ratio is that of turns taken side by side.
    """
    times = {name: [] for name in runs}
    for _ in range(rounds):
        for name, (run, count) in runs.items():
            recordings.forget()
            start = time.process_time()
            run()
            times[name].append((time.process_time() - start) / count)
    return {name: statistics.geometric_mean(each) for name, each in times.items()}


def settings_for(name, tables, whole, search, programs=PROGRAMS):
    stored = json.loads(SETTINGS.read_text())
    if search:
        stored[name] = {key: tuning.fastest(each, tables, whole) for key, each in programs.items()}
        lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in stored.items()]
        SETTINGS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    return {"defaults": None} | stored[name]


def runner(name, setting, tables, whole, programs=PROGRAMS):
    def run(table):
        if whole:
            recordings.forget()
        return program.run(table, setting, whole)

    program = programs.get(name, programs["stanchion"])
    if is_ours(name):
        # A user's tables hold their settings already.
        tables, setting = [tuning.with_setting(table, setting) for table in tables], None
    return lambda: [run(table) for table in tables], len(tables)


def repeated(run, count):
    return lambda: [run() for _ in range(count)], count


def errors_of(settings, tables, whole, programs=PROGRAMS):
    exact, errors = [tuning.converged(table) for table in tables], {}
    for name, setting in settings.items():
        found = runner(name, setting, tables, whole, programs)[0]()
        errors[name] = max(
            abs(peak / load - 1) if finished or not whole else float("inf")
            for (peak, finished), load in zip(found, exact, strict=True)
        )
    return errors


def is_ours(name):
    return name in ("defaults", "stanchion")


def whole_path(case, table, settings, programs=PROGRAMS):
    errors = errors_of(settings, [table], True, programs)
    runs = {
        name: runner(name, setting, [table] * (40 if is_ours(name) else 2), True, programs)
        for name, setting in settings.items()
    }
    return Row(f"Whole path: {case}", in_turns(runs, 9), errors)


def geometric_mean(work, rows):
    names = rows[0].seconds
    seconds = {name: statistics.geometric_mean(r.seconds[name] for r in rows) for name in names}
    return Row(work, seconds, {name: max(row.errors[name] for row in rows) for name in names})


def paths(search):
    common = settings_for("paths", list(cases.PATHS.values()), True, search)
    alike, singly = [], []
    for case, table in cases.PATHS.items():
        alike.append(whole_path(case, table, common))
        singly.append(whole_path(case, table, settings_for(case, [table], True, search)))
    return [
        *alike,
        geometric_mean("**Whole path, geometric mean**", alike),
        singly[0]._replace(work="Whole path: encased, with a setting tuned to it"),
        geometric_mean("Geometric mean, with a setting tuned to each case", singly),
    ]


def xara(search):
    """xara refuses the negative areas that deduct displaced concrete, so it runs the tubes."""
    if not importlib.util.find_spec("xara"):
        print("xara is not installed.", file=sys.stderr)
        return []
    programs, tubes = tuning.with_xara(), {case: cases.PATHS[case] for case in ("box", "pipe")}
    settings = settings_for("xara", list(tubes.values()), True, search, programs)
    return [whole_path(f"{case}, xara", table, settings, programs) for case, table in tubes.items()]


def peaks(search):
    tables = [cases.biaxial_column(seed) for seed in range(COLUMNS)]
    shared = tables[:PEER_COLUMNS]
    settings = settings_for("peaks", shared, False, search)
    errors = errors_of(settings, shared, False)
    runs = {
        name: runner(name, setting, tables if is_ours(name) else shared, False)
        for name, setting in settings.items()
    }
    return [Row(f"**Peaks of {COLUMNS:,} different columns**", in_turns(runs, 9), errors)]


def study(search):
    def run(setting, samples=SAMPLES):
        model = tuning.with_setting(cases.PATHS["encased"], setting)
        planned = st.Study(model, random=cases.RANDOM, samples=samples, seed=1)
        return planned.run(workers=1, progress=False).rows

    shared = []
    for row in run(None, PEER_SAMPLES).to_dict("records"):
        shared.append(copy.deepcopy(cases.PATHS["encased"]))
        for key in cases.RANDOM:
            *way, last = key.split(".")
            functools.reduce(dict.get, way, shared[-1])[last] = row[key]
    settings = settings_for("study", shared, False, search)
    errors = errors_of(settings, shared, False)
    runs = {
        name: (functools.partial(run, setting), SAMPLES)
        if is_ours(name)
        else runner(name, setting, shared * 2, False)
        for name, setting in settings.items()
    }
    return [Row(f"**Monte Carlo study, {SAMPLES:,} samples**", in_turns(runs, 9), errors)]


def creep(_search):
    import creep_opensees as held

    exact = held.ours(refine=4, elements=8, tolerance=1e-6)
    programs = {
        "stanchion": functools.partial(held.ours, step=2.0),
        "defaults": held.ours,
        "usual": functools.partial(held.peer, held.FASTEST),
    }
    errors = {name: run().error(exact) for name, run in programs.items()}
    runs = {name: repeated(run, 30 if is_ours(name) else 1) for name, run in programs.items()}
    return [Row("**Load, hold for 50 years, fail**", in_turns(runs, 9), errors)]


def surface(_search):
    import section_surface

    rows = []
    for case in section_surface.cases():
        with warnings.catch_warnings(action="ignore"):
            own, peer = section_surface.fastest(case).values()
        seconds, errors = ({"stanchion": own[i], "usual": peer[i]} for i in (0, 2))
        rows.append(Row(f"**Section surface: {case.name}**", seconds, errors))
    return rows


def line(row):
    seconds, own = row.seconds, [name for name in ("stanchion", "defaults") if name in row.seconds]
    names = "stanchion", "defaults", "usual", "lean"
    times = [f"{1e3 * seconds[name]:.3g}" if name in seconds else "" for name in names]
    ratios = [
        f"{seconds[peer] / seconds[own[0]]:.0f}"
        + "".join(f" ({seconds[peer] / seconds[name]:.0f})" for name in own[1:])
        if peer in seconds
        else ""
        for peer in ("usual", "lean")
    ]
    errors = [max(e for n, e in row.errors.items() if is_ours(n) == side) for side in (True, False)]
    return f"| {' | '.join([row.work, *times, *ratios])} | {errors[0]:.2%}, {errors[1]:.2%} |"


def main():
    parts = {part.__name__: part for part in (paths, peaks, study, creep, surface, xara)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--search", action="store_true", help="tune both programs afresh")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part {unknown.pop()!r}")
    print("Milliseconds for one analysis. Ratios in brackets are for stanchion's defaults.\n")
    print(
        "| Work | stanchion | with defaults | Peer, usual | Peer, lean "
        "| Ratio to usual | Ratio to lean | Errors: ours, peer |\n" + "|---" * 8 + "|"
    )
    worst = 0.0
    for name in arguments.parts or parts:
        for row in parts[name](arguments.search):
            print(line(row), flush=True)
            worst = max(worst, *row.errors.values())
    return int(worst > ACCURACY)


if __name__ == "__main__":
    sys.exit(main())

"""Do the default laws hold for a test programme that had no say in choosing them?

    python benchmarks/choose_defaults.py FOLDER

FOLDER is that of public_tests.py. Every candidate runs every test of its family. Each programme is
then predicted by the candidate that suits all the other programmes best, that is, with the least
mean squared logarithm of test over prediction, each programme counting equally.
"""

import argparse
import itertools
import math
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import public_tests

import stanchion as st
from stanchion.analysis import recordings
from stanchion.elements.sections import defaults
from stanchion.materials.steel.laws import Bilinear

CURVE = defaults._curve


def without_tension(material, share, gain=0.0, restraint=0.0, encasing=False):
    return CURVE(material, share, gain, restraint)


def fading(slenderness, eccentricity):
    return {"fade_slenderness": slenderness, "fade_eccentricity": eccentricity}


# For each choice, what its options replace in `defaults` or its calibration. The first is shipped.
CHOICES = {
    "open concrete": [
        {
            "0.95 Mirza": {},
            "0.89 Mirza": {"in_place": 0.89},
            "Mirza": {"in_place": 1.0},
            "f'c": {"in_place_share": lambda fc: 1.0},
            "0.85 f'c": {"in_place_share": lambda fc: 0.85},
            "(30/f'c)^1/3": {"in_place_share": lambda fc: min(30 / fc, 1) ** (1 / 3)},
        },
        {"tension": {}, "no tension": {"_curve": without_tension}},
        {
            "no residual stress": {},
            "residual stress": {"residual_stress": lambda size: (pattern(size), ())},
        },
    ],
    "rcft": [
        {"size effect": {}, "f'c": {"sealed_share": lambda size: 1.0}},
        {"gain 0.4": {}, "gain 0": {"flat_gain": 0.0}, "gain 0.8": {"flat_gain": 0.8}},
        {"rounded": {}, "sharp yield": {"Rounded": Bilinear}},
    ],
    "ccft": [
        {"gain 4": {}, "gain 3": {"round_gain": 3.0}, "gain 5": {"round_gain": 5.0}},
        {"power 1/3": {}, "power 0": {"brittleness": 0.0}},
        {
            "fades by 20, 0.4": {},
            "fades by 12, 0.1": fading(12, 0.1),
            "never fades": fading(math.inf, math.inf),
        },
    ],
}


def pattern(size):
    return "young-galambos" if size.type == "i" else "none"


def tests(folder, family):
    """The set, programme, model table and measured load of each test."""
    name = "src" if family == "open concrete" else family
    for row in public_tests.read(folder, name):
        yield name, row["programme"], public_tests.model(name, row), 1e3 * row["P_peak_kN"]
    for each in st.specimens() if family == "open concrete" else ():
        is_open = "fc" in each.values and each.programme.section != "tube"
        # Stevens's tests are in src already.
        if is_open and each.quantity == "load" and each.series != "stevens":
            yield "shipped", each.series.removesuffix("-assumed"), each.table(), each.measured


def ratios(cases, changes):
    constants = {key: changes.pop(key) for key in defaults.Calibration._fields if key in changes}
    changes["CALIBRATION"] = defaults.CALIBRATION._replace(**constants)
    recordings.forget()
    with ExitStack() as stack:
        for name, value in changes.items():
            stack.enter_context(mock.patch.object(defaults, name, value))
        results = [st.load(table).run(until="peak") for table in cases.table]
    if lost := sum(result.status != "complete" for result in results):
        raise SystemExit(f"{lost} runs are not complete")
    return cases.load / [result.peak.load for result in results]


def statistics(values):
    return f"{values.mean():.3f} ({values.std() / values.mean():.3f})"


def choose(folder, family):
    cases = pd.DataFrame(tests(folder, family), columns=["set", "programme", "table", "load"])
    found = {}
    for options in itertools.product(*(choice.items() for choice in CHOICES[family])):
        changes = {key: value for _, option in options for key, value in option.items()}
        found["; ".join(name for name, _ in options)] = ratios(cases, changes)
    found = pd.DataFrame(found)
    losses = (np.log(found) ** 2).groupby(cases.programme).mean()
    picks = {name: losses.drop(name).mean().idxmin() for name in losses.index}
    held_out = pd.Series(found.at[i, picks[name]] for i, name in cases.programme.items())

    print(f"\n{family}: {len(cases)} tests, {len(picks)} programmes. Mean (COV), best first")
    table = found.assign(**{"each programme left out": held_out})
    table = table.groupby(cases.set).agg(statistics).T
    table["rms log"] = (losses.mean() ** 0.5).round(4)
    table["picked"] = pd.Series(picks).value_counts()
    table = table.rename({found.columns[0]: f"{found.columns[0]} (default)"})
    print(table.sort_values("rms log").to_string(na_rep=""), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if missing := [name for name in public_tests.TABLES if not (folder / f"{name}.csv").is_file()]:
        parser.error(f"{folder} has no {missing[0]}.csv")
    for family in CHOICES:
        choose(folder, family)

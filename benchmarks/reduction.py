"""The reduction for pin-ended columns. Usage: python benchmarks/reduction.py [COUNT]

Each random column is put on pins. Where ``until="peak"`` keeps the reduction, its peak is compared
with that of the whole path by the general equations. The exit status is 1 if one differs by 0.1 %.
"""

import sys
from collections import Counter

import numpy as np
from column_generator import pinned_column

import stanchion as st
from stanchion.analysis import direct


def main(count=20_000):
    errors, modes = {}, Counter()
    for seed in range(count):
        model = st.load(pinned_column(seed))
        early, reduced = direct.run(model, True)
        if reduced:
            whole = model.run().peak
            errors[seed] = abs(early.peak.load / whole.load - 1)
            if early.peak.mode != whole.mode:
                modes[f"{early.peak.mode} for {whole.mode}"] += 1
    shares = np.percentile(list(errors.values()), [50, 99, 100])
    print(f"{len(errors)} of {count} columns keep the reduction")
    print("median {:.4%}, 99th percentile {:.3%}, largest {:.3%}".format(*shares))
    print(f"the largest is column {max(errors, key=errors.get)}; other modes: {dict(modes)}")
    return shares[-1] > 0.001


if __name__ == "__main__":
    sys.exit(int(main(*map(int, sys.argv[1:]))))

"""Does every column come down? Usage: python benchmarks/random_columns.py [COUNT [FIRST [EVERY]]]

Each column must end complete, without unloading elastically, with its peak on a stable branch and
the same peak from ``until="peak"``. One in EVERY (10) is rerun with steps four times smaller,
and with 16 elements.
"""

import sys
import time
from collections import Counter

import numpy as np
from column_generator import random_column

import stanchion as st
from stanchion.analysis.result import peak_warning

STEP_TOLERANCE, PEAK_TOLERANCE = 0.003, 0.001


def unloads_elastically(result):
    """Whether the load ever falls between two stable states without any strain or sway growing."""
    path = result.path
    stable = (path.unstable_modes[1:] == 0) & (path.unstable_modes[:-1] == 0)
    falls = np.diff(path.load) < -1e-4 * result.peak.load
    if not (stable & falls).any():
        return False
    curvature = np.hstack([np.hypot(m.strains[..., 1], m.strains[..., 2]) for m in result.members])
    grows = (np.diff(curvature, axis=0) > 0).any(axis=1) | (np.diff(path.strain) > 0)
    # A column that buckles on a soft spring hardly strains, and its load wobbles within tolerance.
    grows |= np.diff(np.hypot(path.top_ux, path.top_uy)) > 0
    return bool((stable & falls & ~grows).any())


def peak_is_stable(result):
    """Whether the peak is a stable state, or the limit point at which stability is lost."""
    path, step = result.path, result.peak.step
    if path.load[path.unstable_modes == 0].max() >= (1 - 1e-4) * result.peak.load:
        return True
    return path.unstable_modes[step - 1 : step + 1].tolist() == [0, 1]


def examine(seed, refine=False, elements=None):
    """A column's result, what is wrong with it, and how far smaller steps move its peak."""
    table = random_column(seed, elements)
    model = st.load(table)
    result = model.run()
    peak, faults, moved = result.peak.load, [], 0.0
    if result.status != "complete" or result.peak.mode == "not reached":
        faults.append(f"{result.peak.mode}; {result.stop_reason}")
    if unloads_elastically(result):
        faults.append("unloads elastically")
    if not peak_is_stable(result):
        faults.append("peak on an unstable branch")
    if abs(early := model.run(until="peak").peak.load / peak - 1) > PEAK_TOLERANCE:
        faults.append(f'until="peak" differs by {early:.2%}')
    if refine:
        fine = st.load(table | {"solver": {"step": 0.25}}).run()
        moved = fine.peak.load / peak - 1
        if fine.status != "complete" or abs(moved) > STEP_TOLERANCE:
            faults.append(f"smaller steps: {fine.status}, and the peak moves by {moved:.2%}")
    return result, faults, abs(moved)


def mesh_error(seed, result):
    """How far the peak lies from that with 16 elements."""
    fine = st.load(random_column(seed, 16)).run(until="peak")
    return abs(result.peak.load / fine.peak.load - 1)


def main(count=10_000, first=0, every=10):
    examine(0)
    endings, modes, steps, faulty, jumps, moved = Counter(), Counter(), [], 0, 0, 0.0
    started, mesh_errors, unwarned, warned = time.process_time(), [], [], 0
    for seed in range(first, first + count):
        result, faults, change = examine(seed, refine=seed % every == 0)
        if seed % every == 0 and result.peak.mode != "limit reached":
            mesh_errors.append(mesh_error(seed, result))
            unwarned += [] if peak_warning(result) else mesh_errors[-1:]
        endings[result.stop_reason.split(" of ")[0]] += 1
        modes[result.peak.mode] += 1
        steps.append(len(result.path))
        jumps += any("jumps" in note for note in result.notes)
        warned += bool(peak_warning(result))
        faulty, moved = faulty + bool(faults), max(moved, change)
        if faults:
            warning = ", with a warning" if peak_warning(result) else ""
            print(f"column {seed} ({result.peak.mode}{warning}): {'; '.join(faults)}")
    print(f"{count} columns in {time.process_time() - started:.0f} s; {faulty} with a fault")
    print(f"endings: {dict(endings)}\nmodes: {dict(modes)}")
    print(f"steps: median {np.median(steps):.0f}, most {max(steps)}; paths with a jump: {jumps}")
    print(f"peaks with a warning: {warned}")
    print(f"largest move of a peak with steps four times smaller: {moved:.3%}")
    within = np.mean(np.less(mesh_errors, 0.003))
    print(
        f"true peaks against 16 elements: {within:.1%} of {len(mesh_errors)} within 0.3 %, "
        f"median {np.median(mesh_errors):.3%}, largest {max(mesh_errors):.2%}"
    )
    over = np.sum(np.greater(unwarned, 0.01))
    print(f"those without a warning: {over} over 1 %, largest {max(unwarned):.2%}")
    return faulty


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))

"""Time and memory at ten and a hundred times the usual fibres, elements and steps.

    python benchmarks/scaling.py

The column is the one with unequal ends, down its whole path. The exit status is 1 if time or memory
grows half as fast again as the size.
"""

import sys
import time
import tracemalloc

import cases

import stanchion as st
from stanchion.analysis.column_mesh import column_mesh
from stanchion.fem.history import ITERATIONS
from stanchion.fem.structure import Structure

TABLE = cases.PATHS["unequal ends"]
VARIANTS = {
    "fibres": lambda times: TABLE | {"section": TABLE["section"] | {"refine": times**0.5}},
    "elements": lambda times: TABLE | {"column": TABLE["column"] | {"elements": 4 * times}},
    "steps": lambda times: TABLE | {"solver": {"step": 1 / times}},
}


def counts(table):
    """The sizes of an analysis, and its Newton iterations, those of rejected steps included."""
    model = st.load(table)
    built = column_mesh(model)
    structure = Structure(built.mesh, model.solver, model.column.length)
    structure.follow(built.axial())
    return {
        "fibres": sum(group.points.shape[1] for group in built.mesh.sections[0].groups),
        "elements": len(built.mesh.beams),
        "steps": structure.steps,
        "iterations": int(structure.history().rows[:, ITERATIONS].sum()),
    }


def seconds(table):
    start = time.process_time()
    st.load(table).run()
    return time.process_time() - start


def peak_memory(table):
    """Kernels cannot allocate, so Python sees all of it.

    It is that of a ``Structure``, since a short run would hide its own in memory that is reused.
    """
    tracemalloc.start()
    counts(table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    print("| Case | Fibres | Elements | Steps | Iterations |\n" + "|---" * 5 + "|")
    for name, table in cases.PATHS.items():
        print(f"| {name} | {' | '.join(map(str, counts(table).values()))} |")
    print("\n| More | Count | Iterations | ms | kB | Size × | Time × | Memory × |")
    print("|---" * 8 + "|")
    linear = True
    for name, variant in VARIANTS.items():
        tables = [variant(times) for times in (1, 10, 100)]
        sizes = [counts(table) for table in tables]
        times = map(min, zip(*[map(seconds, tables) for _ in range(3)], strict=True))
        rows = list(zip([s[name] for s in sizes], times, map(peak_memory, tables), strict=True))
        for row, size in zip(rows, sizes, strict=True):
            growth = [now / usual for now, usual in zip(row, rows[0], strict=True)]
            linear = linear and max(growth) <= 1.5 * growth[0]
            cells = f"{row[0]} | {size['iterations']} | {1e3 * row[1]:.3g} | {row[2] / 1e3:.0f}"
            print(f"| {name} | {cells} | {' | '.join(f'{each:.1f}' for each in growth)} |")
    return int(not linear)


if __name__ == "__main__":
    sys.exit(main())

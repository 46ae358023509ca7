"""How `stanchion study` scales: throughput with cores, and peak memory with cases.

    python benchmarks/study_scaling.py cores     # needs a machine that is otherwise idle
    python benchmarks/study_scaling.py memory

Each figure is of the whole command, from start-up to the written parquet file. Memory is the
largest sum of the resident memory of the command and its workers, sampled ten times a second.
Memory does not depend on the column, so its million cases use a coarse, planar one.
The exit status is 1 if the target is missed.
"""

import argparse
import contextlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

STUDY = """
samples = {samples}
seed = 1
sampling = "latin-hypercube"

[model.section]
type = "rc"
refine = {refine}
width = 300
depth = 400
concrete = {{ fc = 30 }}
bars = {{ diameter = 20, edge = 50, steel = {{ fy = 420 }} }}

[model.column]
length = 5000
{reduction}
bottom = {{ ex = 40 }}
top = {{ ex = 40 }}

[random]
"section.concrete.fc" = {{ distribution = "lognormal", mean = 30, cov = 0.15 }}
"section.bars.steel.fy" = {{ distribution = "lognormal", mean = 460, cov = 0.07 }}
"section.width" = {{ distribution = "normal", mean = 300, sd = 5 }}
"""
ORDINARY = {"refine": 1, "reduction": ""}
COARSE = {"refine": 0.5, "reduction": 'plane = "x"\nelements = 2'}
LEAST_SPEED_UP = 1.7
MOST_MEMORY_GROWTH = 1.5


def measure(cases, workers, column=ORDINARY):
    """The seconds and the peak bytes of one run of the command."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.toml").write_text(STUDY.format(samples=cases, **column))
        options = ["--out", "results.parquet", "--workers", str(workers), "--json"]
        line = [sys.executable, "-m", "stanchion", "study", "study.toml", *options]
        start, peak = time.perf_counter(), 0
        with Path(folder, "summary.json").open("w+") as summary:
            command = subprocess.Popen(line, cwd=folder, stdout=summary)
            process = psutil.Process(command.pid)
            while command.poll() is None:
                with contextlib.suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                time.sleep(0.1)
            seconds = time.perf_counter() - start
            if command.returncode:
                sys.exit(f"The command ended with status {command.returncode}.")
            summary.seek(0)
            complete = json.load(summary)["counts"]["complete"]
    print(
        f"{cases:>9,} cases ({complete:,} complete), {workers} worker(s): "
        f"{seconds:.1f} s, {cases / seconds:,.0f} cases/s, {peak / 2**20:.0f} MB",
        flush=True,
    )
    return seconds, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("figure", choices=["cores", "memory"])
    parser.add_argument(
        "--cases", type=int, help="300,000 for cores; for memory 100,000, and then ten times that"
    )
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    cases = arguments.cases or {"cores": 300_000, "memory": 100_000}[arguments.figure]
    workers = arguments.workers
    measure(1, 1)  # Compiles, if need be.
    if arguments.figure == "cores":
        ratio = measure(cases, 1)[0] / measure(cases, workers)[0]
        print(f"Throughput on {workers} cores: {ratio:.2f} times that on one")
        return ratio >= LEAST_SPEED_UP
    small, large = (measure(count, workers, COARSE)[1] for count in (cases, 10 * cases))
    print(f"Peak memory at ten times the cases: {large / small:.2f} times")
    return large / small <= MOST_MEMORY_GROWTH


if __name__ == "__main__":
    sys.exit(0 if main() else 1)

"""Times `inspect` against `classify`, on towers of several heights.

Start it as `bench/run inspection`. Each storey is 21 m square, and is scanned from 20 stations.
Every time is that of a whole command, from file to file, and the least of several runs.
"""

import argparse
import json
import os
import tempfile
from pathlib import Path

import numpy as np
from plain_building import HEIGHT, SPAN, write_ifc
from stream.stream import run

BAYS, STATIONS_IN_STOREY = 4, 20


def station_words(storeys: int) -> list[str]:
    """Clear of the columns, which stand at the corners of the bays."""
    random = np.random.default_rng(0)
    count = storeys * STATIONS_IN_STOREY
    plan = SPAN * (random.integers(BAYS, size=(count, 2)) + random.uniform(0.2, 0.8, (count, 2)))
    heights = 1.5 + HEIGHT * np.repeat(np.arange(storeys), STATIONS_IN_STOREY)
    return [f"--from={x:.2f},{y:.2f},{z:.2f}" for (x, y), z in zip(plan, heights, strict=True)]


def best(*command: object, runs: int) -> tuple[float, float]:
    return min(run(*command, "--quiet") for _ in range(runs))


def measure(program: str, folder: Path, storeys: int, points: int, runs: int) -> str:
    model, scan, report = folder / "tower.ifc", folder / "scan.las", folder / "report.json"
    write_ifc(model, storeys, BAYS)
    stations = station_words(storeys)
    size = ("--points", storeys * points, "--noise", 0.002)
    run(program, "scan", model, "-o", scan, *size, *stations, "--quiet")
    classified, _ = best(program, "classify", model, scan, "-o", folder / "out.las", runs=runs)
    (folder / "out.las").unlink()
    inspect = (program, "inspect", model, scan, "--report", report)
    blind, _ = best(*inspect, runs=runs)
    inspected, memory = best(*inspect, *stations, runs=runs)
    conditions = json.loads(report.read_text())["conditions"]
    if conditions["displaced"] + conditions["deformed"] + conditions["missing"] > 0:
        raise SystemExit(f"a sound tower has findings: {conditions}")
    return (
        f"| {storeys} | {len(stations)} | {storeys * points / 1e6:g} | {classified:.2f} | "
        f"{inspected:.2f} | {inspected / classified:.1f} | {blind / classified:.1f} | "
        f"{memory:.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--storeys", type=int, nargs="+", default=[3, 10, 30])
    parser.add_argument("--points", type=float, default=2e6, help="in each storey")
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--program", default="build/benchmark/ifcsdf")
    parser.add_argument(
        "--page", nargs="+", metavar="WORD", help="MODEL and POINTS: time their page and pose too"
    )
    options = parser.parse_args()
    print(f"{len(os.sched_getaffinity(0))} threads")
    print(
        "| Storeys | Stations | Million points | `classify`, s | `inspect`, s | Ratio | "
        "Ratio with no stations | MB |\n|" + "--:|" * 8
    )
    with tempfile.TemporaryDirectory(dir="build") as name:
        for storeys in options.storeys:
            print(measure(options.program, Path(name), storeys, int(options.points), options.runs))
        if options.page:
            page = ("inspect", *options.page, "--report", Path(name, "page.html"))
            for task, words in (("A page", page), ("A pose", ("align", *options.page))):
                print(f"{task} takes {best(options.program, *words, runs=options.runs)[0]:.1f} s")


if __name__ == "__main__":
    main()

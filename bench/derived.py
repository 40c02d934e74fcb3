"""Measures scenes that are made from a scene. Start it as `bench/run derived MODEL...`.

A folder of files counts as one model. The query is the first on the new scene, and its time is
given as a multiple of the same query's on the original, which has answered it before.
"""

import argparse
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from fused import load
from timing import seconds
from write_up import figure, table

import ifcsdf

ROUNDS = 15


def compare(path: Path) -> list[list[str]]:
    scene = load(path)
    last = len(scene.elements) - 1
    mover = next((i for i, each in enumerate(scene.elements) if each.ifc_class == "IfcDoor"), last)
    eye = np.median(scene.scan(points=10_000).points, axis=0) + 0.1
    changes: dict[str, Callable[[], ifcsdf.Scene]] = {
        "One moved": lambda: scene.moved(mover, angle=1, about=eye),
        "One added": lambda: scene.extended(ifcsdf.Sphere(0.3).placed(eye + 1)),
        "A tenth left out": lambda: scene.subset(exclude=range(0, last, 10)),
        "A third kept": lambda: scene.subset(range(0, last, 3)),
    }
    rays = np.random.default_rng(1).normal(size=(1_000_000, 3))
    points = scene.scan(points=100_000, noise=0.005).points
    queries: list[Callable[[ifcsdf.Scene], object]] = [
        lambda of: of.classify(points),
        lambda of: of.raycast(eye, rays[:100_000]),
        lambda of: of.raycast(eye, rays),
    ]
    rows = []
    for name, change in changes.items():
        cells = [figure(1000 * statistics.median(seconds(change) for _ in range(ROUNDS)))]
        for query in queries:
            query(scene)
            ratios = [
                seconds(partial(query, change())) / seconds(partial(query, scene))
                for _ in range(ROUNDS)
            ]
            cells.append(f"{statistics.median(ratios):.2f}")
        rows.append([path.stem, name, *cells])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run derived", description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    header = ["Model", "Change", "Milliseconds", "100,000 points", "100,000 rays", "1,000,000 rays"]
    print(table(header, [row for path in parser.parse_args().models for row in compare(path)]))


if __name__ == "__main__":
    main()

"""Measures clashes and volumes beside IfcOpenShell. Start it as `bench/run clashes MODEL...`.

Each side goes from the file to all of its answers. IfcOpenShell meshes on all threads, with shared
geometry kept shared, and is asked only about the elements that ifcsdf loads.
"""

import argparse
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import plain_building
from meshes import CHORD_ERROR
from native import BUILD, Array, Ours, call
from write_up import figure, table

THREADS = len(os.sched_getaffinity(0))
TOLERANCE, CLEARANCE = 0.001, 0.05
Result = TypeVar("Result")
Pairs = dict[tuple[int, int], float]


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def volume_of(geometry: Any) -> float:
    vertices = np.frombuffer(geometry.verts_buffer, "f8").reshape(-1, 3)
    a, b, c = vertices[np.frombuffer(geometry.faces_buffer, "i4").reshape(-1, 3).T]
    return abs(float(np.einsum("ij,ij", a, np.cross(b, c)))) / 6


class Peer:
    """One meshing serves all three jobs, and each is charged for what it needs of it."""

    def __init__(self, path: Path, entities: set[int]) -> None:
        start = time.perf_counter()
        self.file = ifcopenshell.open(str(path))
        settings = ifcopenshell.geom.settings()
        settings.set("mesher-linear-deflection", CHORD_ERROR)
        settings.set("apply-default-materials", False)
        self.products = [self.file.by_id(entity) for entity in sorted(entities)]
        self.tree = ifcopenshell.geom.tree(backend="opencascade.trianglebvh")
        self.volumes: dict[int, float] = {}
        self.indexing = self.summing = 0.0
        for shape in ifcopenshell.geom.iterator(
            settings, self.file, THREADS, include=self.products
        ):
            began = time.perf_counter()
            self.tree.add_element(shape)
            added = time.perf_counter()
            self.volumes[shape.id] = volume_of(shape.geometry)
            self.indexing += added - began
            self.summing += time.perf_counter() - added
        self.meshing = time.perf_counter() - start - self.indexing - self.summing

    def clashes(self, clearance: float) -> Pairs:
        """Its test for a clearance does not tell an overlap from a touch, so it needs both."""
        both = self.products, self.products
        found = [
            (c, -c.distance) for c in self.tree.clash_intersection_many(*both, TOLERANCE, True)
        ]
        if clearance > 0:
            near = self.tree.clash_clearance_many(*both, clearance, False)
            found = [(c, c.distance) for c in near] + found
        return {(min(c.a.id(), c.b.id()), max(c.a.id(), c.b.id())): d for c, d in found}


def as_pairs(rows: Array) -> Pairs:
    return {(int(min(a, b)), int(max(a, b))): distance for a, b, distance in rows.tolist()}


def compare(path: Path) -> list[list[str]]:
    entities = Ours(path).entities()[path]
    peer = Peer(path, entities)
    lines = []
    for work, clearance in (("overlaps", 0), ("50 mm", CLEARANCE)):
        ours, from_file = timed(lambda: Ours(path).clashes(clearance))  # noqa: B023
        built = Ours(path)
        built.volumes()  # Which builds every boundary.
        _, searching = timed(lambda: built.clashes(clearance))  # noqa: B023
        theirs, their_searching = timed(lambda: peer.clashes(clearance))  # noqa: B023
        whole = peer.meshing + peer.indexing + their_searching
        shared = len(as_pairs(ours).keys() & theirs.keys())
        lines.append(
            [
                f"{path.stem}, {work}",
                f"**{figure(whole / from_file)}**",
                f"{figure(from_file)} / {figure(whole)}",
                figure(their_searching / searching),
                f"{len(ours):,} / {len(theirs):,} / {shared:,}",
            ]
        )
    _, measuring = timed(lambda: Ours(path).volumes())
    whole = peer.meshing + peer.summing
    times = f"{figure(measuring)} / {figure(whole)}"
    return [*lines, [f"{path.stem}, volumes", f"**{figure(whole / measuring)}**", times, "", ""]]


def growth() -> list[list[str]]:
    lines = []
    for storeys, bays in ((10, 30), (25, 61)):
        path = BUILD.parent / "bench" / f"building-{storeys}-{bays}.ifc"
        path.parent.mkdir(parents=True, exist_ok=True)
        plain_building.write_ifc(path, storeys, bays)
        count = len(Ours(path).entities()[path])
        _, seconds = timed(lambda: Ours(path).clashes(CLEARANCE))  # noqa: B023
        lines.append([f"{count:,}", figure(seconds), figure(1e6 * seconds / count)])
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run clashes", description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    call("set_threads", THREADS)
    lines = [line for path in parser.parse_args().models for line in compare(path)]
    header = ["Work", "From the file", "Seconds, ifcsdf / peer", "With loading left out"]
    print(table([*header, "Pairs, ifcsdf / peer / both"], lines))
    print(table(["Elements", "Seconds", "µs for each"], growth()))


if __name__ == "__main__":
    main()

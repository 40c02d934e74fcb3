"""Measures clashes and volumes beside IfcOpenShell. Start it as `bench/run clashes MODEL...`.

Each side goes from the file to all of its answers. IfcOpenShell meshes on all threads, with shared
geometry kept shared, and is asked only about the elements that ifcsdf loads.
"""

import argparse
import os
import resource
import statistics
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import plain_building
from meshes import CHORD_ERROR
from native import BUILD, Ours, call, files_of
from write_up import figure, table

import ifcsdf

THREADS = len(os.sched_getaffinity(0))
TOLERANCE, CLEARANCE = 0.001, 0.05
Result = TypeVar("Result")
Pairs = set[frozenset[str]]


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

    def __init__(self, elements: Sequence[ifcsdf.Element]) -> None:
        start = time.perf_counter()
        settings = ifcopenshell.geom.settings()
        settings.set("mesher-linear-deflection", CHORD_ERROR)
        settings.set("apply-default-materials", False)
        self.files = {path: ifcopenshell.open(path) for path in {each.file for each in elements}}
        self.products: list[Any] = []
        self.tree = ifcopenshell.geom.tree(backend="opencascade.trianglebvh")
        self.indexing = self.summing = 0.0
        for path, file in self.files.items():
            products = [file.by_id(each.entity) for each in elements if each.file == path]
            self.products += products
            for shape in ifcopenshell.geom.iterator(settings, file, THREADS, include=products):
                self.indexing += timed(partial(self.tree.add_element, shape))[1]
                self.summing += timed(partial(volume_of, shape.geometry))[1]
        self.meshing = time.perf_counter() - start - self.indexing - self.summing

    def clashes(self, clearance: float) -> Pairs:
        """Its test for a clearance does not tell an overlap from a touch, so it needs both."""
        both = self.products, self.products
        found = list(self.tree.clash_intersection_many(*both, TOLERANCE, True))
        if clearance > 0:
            found += self.tree.clash_clearance_many(*both, clearance, False)
        return {frozenset([each.a.get_argument(0), each.b.get_argument(0)]) for each in found}


def our_clashes(scene: ifcsdf.Scene, clearance: float) -> Pairs:
    ids = [element.id for element in scene.elements]
    return {frozenset([ids[each.a], ids[each.b]]) for each in scene.clashes(clearance=clearance)}


def compare(path: Path) -> list[list[str]]:
    files = files_of(path)
    peer = Peer(ifcsdf.load(files).elements)
    lines = []
    for work, clearance in (("overlaps", 0), ("50 mm", CLEARANCE)):
        ours, from_file = timed(lambda: our_clashes(ifcsdf.load(files), clearance))  # noqa: B023
        built = ifcsdf.load(files)
        built.build()
        _, searching = timed(partial(our_clashes, built, clearance))
        theirs, their_searching = timed(partial(peer.clashes, clearance))
        whole = peer.meshing + peer.indexing + their_searching
        lines.append(
            [
                f"{path.stem}, {work}",
                f"**{figure(whole / from_file)}**",
                f"{figure(from_file)} / {figure(whole)}",
                figure(their_searching / searching),
                f"{len(ours):,} / {len(theirs):,} / {len(ours & theirs):,}",
            ]
        )
    _, measuring = timed(lambda: Ours(path).volumes())
    whole = peer.meshing + peer.summing
    times = f"{figure(measuring)} / {figure(whole)}"
    return [*lines, [f"{path.stem}, volumes", f"**{figure(whole / measuring)}**", times, "", ""]]


def cpu_seconds(program: Path, path: Path, with_reports: bool) -> float:
    """Of the command, as the median of three runs."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        reports = [f"--report={folder}/r.{kind}" for kind in ("html", "bcf") if with_reports]
        for _ in range(3):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            subprocess.run(
                [program, "clash", *files_of(path), *reports], check=True, capture_output=True
            )
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            runs.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return statistics.median(runs)


def command_times(path: Path, baseline: Path | None) -> list[str]:
    listing, reporting = (cpu_seconds(BUILD / "ifcsdf", path, each) for each in (False, True))
    gain = figure(cpu_seconds(baseline, path, False) / listing) if baseline else ""
    return [path.stem, figure(listing), figure(reporting), gain]


def growth() -> list[list[str]]:
    lines = []
    for storeys, bays in ((10, 30), (25, 61)):
        path = BUILD.parent / "bench" / f"building-{storeys}-{bays}.ifc"
        path.parent.mkdir(parents=True, exist_ok=True)
        plain_building.write_ifc(path, storeys, bays)
        count = len(ifcsdf.load(path).elements)
        seconds = cpu_seconds(BUILD / "ifcsdf", path, False)
        lines.append([f"{count:,}", figure(seconds), figure(1e6 * seconds / count)])
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run clashes", description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="each a file, or a folder of them")
    parser.add_argument(
        "--baseline", type=Path, help="another build of the command, to compare with"
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ifcsdf.ModelWarning)
    call("set_threads", THREADS)
    lines = [line for path in arguments.models for line in compare(path)]
    header = ["Work", "From the file", "Seconds, ifcsdf / peer", "With loading left out"]
    print(table([*header, "Pairs, ifcsdf / peer / both"], lines))
    header = ["CPU seconds", "The list", "With the page and BCF", "Times as fast as the baseline"]
    print(table(header, [command_times(path, arguments.baseline) for path in arguments.models]))
    print(table(["Elements", "CPU seconds", "µs for each"], growth()))


if __name__ == "__main__":
    main()

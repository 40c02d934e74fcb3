"""Memory, growth with the size of the model, and accuracy."""

import csv
import ctypes
import multiprocessing
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import primitive_field
from meshes import CHORD_ERROR, by_ifcopenshell
from native import HIT, LABEL, Array, Ours, call
from timing import in_turns


def resident_megabytes() -> float:
    """Without the pages of mapped files, such as either side's code."""
    ctypes.CDLL(None).malloc_trim(0)
    resident, mapped = map(int, Path("/proc/self/statm").read_text().split()[1:3])
    return (resident - mapped) * os.sysconf("SC_PAGE_SIZE") / 1e6


def in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def our_memory(path: Path, threads: int) -> tuple[float, float]:
    """With every boundary built and points all over the model classified, and then with the index
    that a large batch of rays adds."""
    call("set_threads", threads)
    rays, hits = np.ones((1 << 21, 6)), np.ones(1 << 21, HIT)
    shares, labels = np.random.default_rng(6).random((100_000, 3)), np.ones(100_000, LABEL)
    before = resident_megabytes()
    scene = Ours(path)
    low, high = scene.bounds()
    scene.classify(low + shares * (high - low), labels)
    for_points = resident_megabytes() - before
    scene.raycast(rays, hits, False)
    return for_points, resident_megabytes() - before


def open3d_memory(vertices: Array, triangles: Array, threads: int) -> float:
    from peers import Open3D

    before = resident_megabytes()
    scene = Open3D(vertices, triangles, threads)
    scene.distance(vertices[:1])
    return resident_megabytes() - before


def growth(path: Path, elements: int, threads: int, count: int) -> dict[str, float]:
    """A field of that many primitives. Points lie in the layer that they stand in: over the part
    that the smallest field covers, and over all of it."""
    if not path.exists():
        primitive_field.write_ifc(path, elements)
    call("set_threads", threads)
    before, start = resident_megabytes(), time.perf_counter()
    scene = Ours(path)
    box = scene.bounds()
    load, memory = time.perf_counter() - start, resident_megabytes() - before
    labels = np.zeros(count, LABEL)

    def each_point(width: float) -> float:
        corner = np.minimum(box[1], box[0] + width)
        points = np.random.default_rng(5).uniform(box[0], corner, (count, 3))
        return in_turns(lambda: scene.classify(points, labels))[0] / count

    part, whole = each_point(100 * primitive_field.SPACING), each_point(np.inf)
    size = {"elements": elements, "file": path.stat().st_size / 1e6}
    return {**size, "load": load, "memory": memory, "part": part, "whole": whole}


def largest_errors(folder: Path, threads: int) -> dict[str, float]:
    """Against MODEL.points.csv beside each model. A mesh has no sign, so it is asked for none."""
    from peers import Open3D

    ours, theirs, unmeshed = [], [], 0
    for answers in sorted(folder.rglob("*.points.csv")):
        with answers.open() as file:
            rows = [[row[name] for name in (*"xyz", "distance")] for row in csv.DictReader(file)]
        table = np.array(rows, float)
        points, expected = np.ascontiguousarray(table[:, :3]), table[:, 3]
        model = answers.with_name(answers.name.replace(".points.csv", ".ifc"))
        scene = Ours(model)
        ours.append(abs(scene.classify(points) - expected).max())
        try:
            mesh = by_ifcopenshell(scene.entities(), threads)
        except (ValueError, RuntimeError):
            mesh = None
        if mesh is None or not len(mesh.triangles):
            unmeshed += 1
            continue
        vertices = (mesh.vertices - points[0]).astype("f4")
        peer = Open3D(vertices, mesh.triangles.astype("u4"), threads)
        found = peer.distance((points - points[0]).astype("f4"))
        theirs.append(abs(found - expected)[expected > 0].max())
    faceted = [error for error in theirs if error < 10 * CHORD_ERROR]
    return {
        "models": len(ours),
        "ours": float(max(ours)),
        "misshapen": len(theirs) - len(faceted),
        "mesh": float(max(theirs)),
        "faceted": float(max(faceted)),
        "unmeshed": unmeshed,
    }

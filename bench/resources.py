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
from meshes import by_ifcopenshell
from native import LABEL, Array, Ours, call
from timing import seconds


def resident_megabytes() -> float:
    ctypes.CDLL(None).malloc_trim(0)
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def our_memory(path: Path, threads: int) -> float:
    call("set_threads", threads)
    before = resident_megabytes()
    scene = Ours(path)
    scene.bounds()
    return resident_megabytes() - before


def open3d_memory(vertices: Array, triangles: Array, threads: int) -> float:
    from peers import Open3D

    before = resident_megabytes()
    scene = Open3D(vertices, triangles, threads)
    scene.distance(vertices[:1])
    return resident_megabytes() - before


def growth(path: Path, elements: int, threads: int, count: int) -> dict[str, float]:
    """A field of that many primitives, with points spread through the layer that they stand in."""
    if not path.exists():
        primitive_field.write_ifc(path, elements)
    call("set_threads", threads)
    before, start = resident_megabytes(), time.perf_counter()
    scene = Ours(path)
    box = scene.bounds()
    load, memory = time.perf_counter() - start, resident_megabytes() - before
    points, labels = np.random.default_rng(5).uniform(*box, (count, 3)), np.zeros(count, LABEL)
    each = seconds(lambda: scene.classify(points, labels)) / count
    return {"elements": elements, "load": load, "memory": memory, "point": each}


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
            mesh = by_ifcopenshell(model, threads, scene.entities())
        except (ValueError, RuntimeError):
            unmeshed += 1
            continue
        vertices = (mesh.vertices - points[0]).astype("f4")
        peer = Open3D(vertices, mesh.triangles.astype("u4"), threads)
        found = peer.distance((points - points[0]).astype("f4"))
        theirs.append(abs(found - expected)[expected > 0].max())
    return {
        "models": len(ours),
        "ours": float(max(ours)),
        "mesh": float(max(theirs)),
        "mesh median": float(np.median(theirs)),
        "unmeshed": unmeshed,
    }

"""Measures a fused scene beside the plain one. Start it as `bench/run fused MODEL...`.

A folder of files counts as one model. Each model is measured in processes of its own, so that
nothing is built beforehand and memory is not shared.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import plain_building
from native import BUILD
from resources import in_new_process, resident_megabytes
from timing import in_turns, seconds
from write_up import figure, table

import ifcsdf

POINTS = 5_000_000
NOISE = 0.005
CELL = 0.02


def load(path: Path) -> ifcsdf.Scene:
    warnings.simplefilter("ignore", ifcsdf.ModelWarning)
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    return ifcsdf.load(files, textures=False)


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def speed(path: Path, scan: Path) -> tuple[float, float, float]:
    """The CPU seconds for all joints, and the rate as a share of the plain one: near exposed
    surface, where half of the points are inside, and all over the model's box."""
    plain = load(path)
    plain.build()
    fused = plain.fused()
    building = cpu_seconds(fused.build)
    random = np.random.default_rng(1)
    near = random.permutation(fused.scan(points=POINTS, noise=NOISE).points)
    np.save(scan, near)

    def share(points: np.ndarray) -> float:
        before, after = in_turns(lambda: plain.classify(points), lambda: fused.classify(points))
        return before / after

    return building, share(near), share(random.uniform(*plain.bounds(), (POINTS, 3)))


def memory(path: Path, scan: Path, fuses: bool) -> tuple[float, float]:
    """In megabytes: of the scene with all of it built, and of the process at its peak once it has
    classified the scan."""
    before = resident_megabytes()
    scene = load(path).fused() if fuses else load(path)
    scene.build()
    built = resident_megabytes() - before
    scene.classify(np.load(scan))
    status = Path("/proc/self/status").read_text()
    return built, int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def compare(path: Path) -> list[str]:
    scan = BUILD.parent / "bench" / "fused-scan.npy"
    building, near, anywhere = in_new_process(speed, path, scan)
    plain, fused = (in_new_process(memory, path, scan, fuses) for fuses in (False, True))
    scan.unlink()
    sizes = [f"{b / a:.2f} ({figure(b)} MB)" for a, b in zip(plain, fused, strict=True)]
    return [path.stem, figure(building), f"{near:.2f}", f"{anywhere:.2f}", *sizes[::-1]]


def growth(storeys: int, bays: int) -> list[str]:
    path = BUILD.parent / "bench" / f"building-{storeys}-{bays}.ifc"
    plain_building.write_ifc(path, storeys, bays)
    plain = load(path)
    plain.build()
    building = cpu_seconds(plain.fused().build)
    joints = len(plain.clashes(touching=True))
    counts = [f"{len(plain.elements):,}", f"{joints:,}"]
    return [*counts, figure(building), figure(1e6 * building / joints)]


def meshing(path: Path) -> list[str]:
    """From the file to the mesh."""
    meshes = []
    taken = seconds(lambda: meshes.append(load(path).fused().level_set(cell=CELL)))
    return [path.stem, figure(taken), f"{len(meshes[0].triangles):,}"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run fused", description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--mesh", action="append", default=[], type=Path, metavar="MODEL")
    options = parser.parse_args()
    (BUILD.parent / "bench").mkdir(exist_ok=True)
    header = ["Model", "CPU seconds to fuse", "Rate near surfaces", "Rate anywhere"]
    header += ["Peak memory", "Memory of the scene"]
    print(table(header, [compare(path) for path in options.models]))
    lines = [in_new_process(growth, *size) for size in ((4, 15), (10, 30), (25, 61))]
    print(table(["Elements", "Joints", "CPU seconds", "µs for each joint"], lines))
    print(table(["Mesh at 2 cm", "Seconds", "Triangles"], [meshing(path) for path in options.mesh]))


if __name__ == "__main__":
    main()

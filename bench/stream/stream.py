"""Times a large scan from LAS to LAS, against the same points in memory, the disk and `inspect`.

Start it as `bench/run stream MODEL`. It needs 90 bytes of free disk for each point.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

import laspy
import numpy as np

import ifcsdf

CHUNK = 1 << 20


def run(*command: object) -> tuple[float, float]:
    """Seconds, and the most megabytes in memory."""
    start = time.perf_counter()
    child = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    peak = 0
    while child.poll() is None:
        # The kernel's own count for a child starts from the size of its parent.
        status = Path(f"/proc/{child.pid}/status").read_text()
        peak = max(
            [peak]
            + [int(line.split()[1]) for line in status.splitlines() if line.startswith("VmHWM")]
        )
        time.sleep(0.01)
    if child.returncode:
        raise SystemExit(f"failed: {command}")
    return time.perf_counter() - start, peak * 1024 / 1e6


def write_scan(scene: ifcsdf.Scene, path: Path, count: int) -> None:
    """Points with 2 mm of noise on all surfaces, in random order, in point format 3."""
    header = laspy.LasHeader(version="1.2", point_format=3)
    header.scales, header.offsets = np.full(3, 1e-4), scene.bounds()[0].round()
    random = np.random.default_rng(0)
    surface = scene.scan(points=min(count, 4 * CHUNK)).points
    with laspy.open(path, mode="w", header=header) as writer:
        for first in range(0, count, CHUNK):
            size = min(CHUNK, count - first)
            points = surface[random.integers(len(surface), size=size)] + random.normal(
                0, 0.002, (size, 3)
            )
            record = laspy.ScaleAwarePointRecord.zeros(size, header=header)
            record.x, record.y, record.z = points.T
            writer.write_points(record)


def classify_in_memory(scene: ifcsdf.Scene, labelled: Path) -> float:
    """Seconds in the library alone for the file's points, whose labels must be the file's."""
    seconds = 0.0
    with laspy.open(labelled) as reader:
        for chunk in reader.chunk_iterator(CHUNK):
            points = np.column_stack([chunk.x, chunk.y, chunk.z])
            start = time.perf_counter()
            found = scene.classify(points)
            seconds += time.perf_counter() - start
            if np.abs(found.distance - chunk.distance).max() > 2e-5:
                raise SystemExit("the file's distances differ from those in memory")
    return seconds


def copy_bytes(source: Path, target: Path, size: int) -> float:
    """Seconds to read one file and write so many bytes to another, as the command must."""
    start = time.perf_counter()
    block = bytearray(CHUNK)
    with source.open("rb", buffering=0) as reader, target.open("wb", buffering=0) as writer:
        while reader.readinto(block):
            pass
        for _ in range(size // CHUNK):
            writer.write(block)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("model", type=Path)
    parser.add_argument("--points", type=float, default=1e8)
    parser.add_argument("--program", default="build/benchmark/ifcsdf")
    parser.add_argument("--folder", default="build", help="where the large files go for a while")
    options = parser.parse_args()
    count, scene = int(options.points), ifcsdf.load(options.model)

    with tempfile.TemporaryDirectory(dir=options.folder) as folder:
        scan, labelled = Path(folder, "scan.las"), Path(folder, "labelled.las")
        write_scan(scene, scan, count)
        os.sync()
        _, model_memory = run(options.program, "info", options.model)
        streamed, memory = run(options.program, "classify", options.model, scan, "-o", labelled)
        os.sync()
        in_memory, size = classify_in_memory(scene, labelled), labelled.stat().st_size
        labelled.unlink()
        disk = copy_bytes(scan, labelled, size)
        labelled.unlink()
        os.sync()
        report = Path(folder, "report.json")
        inspected, most = run(options.program, "inspect", options.model, scan, "--report", report)

    print(f"{count:,} points on {options.model.name}, {len(os.sched_getaffinity(0))} threads")
    for name, seconds in (
        ("LAS to LAS", streamed),
        ("in memory", in_memory),
        ("files alone", disk),
        ("inspect", inspected),
    ):
        print(f"{name:12}{seconds:7.1f} s{count / seconds / 1e6:7.1f} million points a second")
    print(f"LAS to LAS runs at {in_memory / streamed:.0%} of the rate in memory")
    print(f"{memory:.0f} MB at most, {memory - model_memory:.0f} MB of it beyond the model")
    print(f"inspect takes {inspected / streamed:.2f} times as long, in {most:.0f} MB at most")


if __name__ == "__main__":
    main()

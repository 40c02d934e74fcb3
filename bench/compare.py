"""Measures ifcsdf beside its peers. Start it through bench/run, which installs them."""

import argparse
import hashlib
import os
import platform
import re
import shutil
import subprocess
import zipfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import plain_building
import primitive_field
import resources
import write_up
from meshes import Mesh, by_ifcopenshell
from native import BUILD, Ours, call, embree_modules, files_of
from timing import Row

SCRATCH = BUILD.parent / "bench"
FIELD, FIELD_SIZE = SCRATCH / "primitives.ifc", 10_000
ON_EVERY_MODEL = [
    *("near_surfaces", "scans", "signed", "uniform", "batches", "nearest", "containment"),
    *("rays", "sweeps", "light", "scaling", "building"),
]
ON_FILES = ["job"]  # The meshers do not know all five primitives.
OTHERS = ["memory", "picture", "growth"]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument(
        "models", nargs="*", type=Path, help="IFC files, or a folder of them as one"
    )
    parser.add_argument("--only", action="append", choices=ON_EVERY_MODEL + ON_FILES + OTHERS)
    parser.add_argument("--points", type=int, default=10_000_000)
    parser.add_argument("--no-field", action="store_true", help="leave out the primitives")
    parser.add_argument("--cases", type=Path, help="a folder of MODEL.ifc and MODEL.points.csv")
    parser.add_argument("--docs", action="store_true", help="write the results into docs/")
    return parser.parse_args()


def unpacked(path: Path, folder: Path = SCRATCH) -> Path:
    """ifc-lite reads no archive, and all must have the same files."""
    if path.is_dir():
        shutil.rmtree(copy := folder / path.name, ignore_errors=True)
        copy.mkdir()
        for file in files_of(path):
            if unpacked(file, copy) == file:
                shutil.copyfile(file, copy / f"{file.stem}.ifc")
        return copy
    if not zipfile.is_zipfile(path):
        return path
    with zipfile.ZipFile(path) as archive:
        member = next(name for name in archive.namelist() if name.lower().endswith(".ifc"))
        (plain := folder / f"{path.stem}.ifc").write_bytes(archive.read(member))
    return plain


def mesh_for(path: Path, threads: int) -> Mesh:
    content = b"".join(file.read_bytes() for file in files_of(path))
    kept = SCRATCH / f"{hashlib.sha256(content).hexdigest()[:16]}.npz"
    if not kept.exists():
        if path == FIELD:
            mesh = primitive_field.mesh(FIELD_SIZE)
        else:
            mesh = by_ifcopenshell(Ours(path).entities(), threads)
        np.savez(kept, vertices=mesh.vertices, triangles=mesh.triangles)
    return Mesh(**np.load(kept))


def setting(threads: int, points: int) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    povray = subprocess.run(["povray", "--version"], capture_output=True, text=True, check=False)
    povray_version = re.search(r"POV-Ray (\d+(\.\d+)*)", povray.stdout + povray.stderr)
    embrees = [call("embree_version", module=module) for module in embree_modules()]
    packages = ["open3d", "fcpw", "ifcopenshell", "ifclite-geom"]
    return (
        f"{processor[1] if processor else platform.machine()}, {threads} threads, {points:,} "
        "points. "
        + "".join(f"Embree {v // 10000}.{v // 100 % 100}.{v % 100}, " for v in embrees)
        + "".join(f"{name} {version(name)}, " for name in packages)
        + f"POV-Ray {povray_version[1] if povray_version else 'of unknown version'}."
    )


def publish(text: str, rows: list[Row]) -> None:
    page = Path(__file__).parent.parent / "docs" / "performance.md"
    between_marks = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- end of results -->)", re.DOTALL)
    page.write_text(between_marks.sub(lambda _: text, page.read_text()))
    write_up.plot(rows, page.parent / "images" / "performance.png")


def main() -> None:
    from picture import compare_pictures
    from queries import Queries

    options = parse_options()
    wanted = options.only or ON_EVERY_MODEL + ON_FILES + OTHERS
    threads = len(os.sched_getaffinity(0))  # FCPW has no setting, and uses them all.
    call("set_threads", threads)
    SCRATCH.mkdir(parents=True, exist_ok=True)
    primitive_field.write_ifc(FIELD, FIELD_SIZE)
    models = [unpacked(path) for path in options.models] or [SCRATCH / "building.ifc"]
    if not options.models:
        plain_building.write_ifc(models[0])
    rows: list[Row] = []
    facts: dict[str, Any] = {"setting": setting(threads, options.points), "memory": {}}

    def add(row: Row) -> None:
        rows.append(row)
        rates = f"{write_up.rate(row, row.ours)} / {write_up.rate(row, row.theirs)}"
        print(f"{row.model}, {row.work}: {row.ratio:.2f} × {row.peer} ({rates})", flush=True)

    for path in models + ([] if options.no_field else [FIELD]):
        works = [w for w in ON_EVERY_MODEL + (ON_FILES if path != FIELD else []) if w in wanted]
        if not works and "memory" not in wanted:
            continue
        mesh = mesh_for(path, threads)
        queries = Queries(path, mesh, threads, options.points)
        for work in works:
            for row in getattr(queries, work)():
                add(row)
        if "memory" in wanted:
            facts["memory"][path.stem] = (
                len(mesh.triangles),
                *resources.in_new_process(resources.our_memory, path, threads),
                resources.in_new_process(resources.open3d_memory, *queries.arrays, threads),
            )
    if "picture" in wanted and not options.no_field:
        add(compare_pictures(FIELD, FIELD_SIZE, threads))
    if "growth" in wanted:
        sizes = [(SCRATCH / f"{size}.ifc", size) for size in (10_000, 100_000, 1_000_000)]
        facts["growth"] = [
            resources.in_new_process(resources.growth, *size, threads, options.points)
            for size in sizes
        ]
    if options.cases:
        facts["errors"] = resources.largest_errors(options.cases, threads)
    text = write_up.markdown(rows, facts)
    print("\n" + text)
    if options.docs:
        publish(text, rows)


if __name__ == "__main__":
    main()

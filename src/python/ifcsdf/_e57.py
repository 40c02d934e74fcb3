"""The scans of an E57 file as one .npy array in the file's frame, a chunk at a time."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pye57
from numpy.typing import NDArray
from pye57 import libe57

from ._codecs import Decoded

CHUNK_POINTS = 1 << 18
CARTESIAN = ("cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState")
SPHERICAL = ("sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState")
COLOURS = {"colorRed": "red", "colorGreen": "green", "colorBlue": "blue"}
Columns = dict[str, NDArray[np.float64]]


def _coordinates(scan: Any) -> tuple[str, ...]:
    for system in (CARTESIAN, SPHERICAL):
        if all(name in scan.point_fields for name in system[:3]):
            return system
    raise ValueError("a scan has neither Cartesian nor spherical coordinates")


def _chunks(file: Any, scan: Any, names: Sequence[str]) -> Iterator[Columns]:
    """Those of the fields that the scan has, as doubles with any scaling applied."""
    arrays = {name: np.empty(CHUNK_POINTS) for name in names if name in scan.point_fields}
    buffers = libe57.VectorSourceDestBuffer()
    for name, array in arrays.items():
        buffers.append(
            libe57.SourceDestBuffer(file.image_file, name, array, CHUNK_POINTS, True, True)
        )
    if scan.point_count == 0:
        return
    reader = scan.points.reader(buffers)
    try:
        while count := reader.read():
            yield {name: array[:count] for name, array in arrays.items()}
    finally:
        reader.close()


def _count_invalid(file: Any, scan: Any) -> int:
    state = _coordinates(scan)[3]
    chunks = _chunks(file, scan, [state]) if state in scan.point_fields else iter(())
    return sum(int(np.count_nonzero(chunk[state])) for chunk in chunks)


def _positions(scan: Any, chunk: Columns) -> NDArray[np.float64]:
    system = _coordinates(scan)
    a, b, c = (chunk[name] for name in system[:3])
    if system is SPHERICAL:
        a, b, c = a * np.cos(c) * np.cos(b), a * np.cos(c) * np.sin(b), a * np.sin(c)
    return np.asarray(np.stack([a, b, c], axis=-1) @ scan.rotation_matrix.T + scan.translation)


def _field_type(name: str, scans: Sequence[Any]) -> str:
    """Colours keep their 8 or 16 bits, so that LAS and PLY know them."""
    prototypes = [
        libe57.StructureNode(scan.points.prototype()) for scan in scans if name in scan.point_fields
    ]
    nodes = [prototype[name] for prototype in prototypes]
    if name in COLOURS and all(
        isinstance(node, libe57.IntegerNode) and node.minimum() >= 0 for node in nodes
    ):
        return np.min_scalar_type(max(node.maximum() for node in nodes)).str
    return "<f8"


def _is_number(scan: Any, name: str) -> bool:
    node = libe57.StructureNode(scan.points.prototype())[name]
    return isinstance(node, libe57.IntegerNode | libe57.ScaledIntegerNode | libe57.FloatNode)


def decode(path: Path) -> Decoded:
    file = pye57.E57(str(path))
    scans = [file.get_header(i) for i in range(file.scan_count)]
    fields = {name: _is_number(scan, name) for scan in scans for name in scan.point_fields}
    others = [name for name in fields if fields[name] and name not in CARTESIAN + SPHERICAL]
    record = np.dtype(
        [("x", "<f8"), ("y", "<f8"), ("z", "<f8"), ("scan", "<u4")]
        + [(COLOURS.get(name, name), _field_type(name, scans)) for name in others]
    )
    invalid = sum(_count_invalid(file, scan) for scan in scans)
    count = sum(scan.point_count for scan in scans) - invalid
    head = io.BytesIO()
    np.lib.format.write_array_header_2_0(
        head, {"descr": record.descr, "fortran_order": False, "shape": (count,)}
    )

    def pieces() -> Iterator[bytes]:
        with file:
            yield head.getvalue()
            for number, scan in enumerate(scans):
                for chunk in _chunks(file, scan, [*_coordinates(scan), *others]):
                    positions = _positions(scan, chunk)
                    rows = np.zeros(len(positions), record)
                    (rows["x"], rows["y"], rows["z"]), rows["scan"] = positions.T, number
                    for name in chunk.keys() & others:
                        rows[COLOURS.get(name, name)] = chunk[name]
                    state = chunk.get(_coordinates(scan)[3])
                    yield (rows if state is None else rows[state == 0]).tobytes()

    notes = [f"skipped {invalid} points that the file marks as invalid"] if invalid else []
    notes += [
        f"the field {name} is no number, and is left out" for name in fields if not fields[name]
    ]
    return Decoded(pieces(), head.tell() + count * record.itemsize, notes)

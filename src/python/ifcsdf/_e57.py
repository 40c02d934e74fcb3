"""The scans of an E57 file as one .npy array in the file's frame, a chunk at a time."""

import functools
import io
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pye57
from numpy.typing import NDArray
from pye57 import libe57

from ._codecs import Decoded, ScanRows

CHUNK_POINTS = 1 << 18
CARTESIAN = ("cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState")
SPHERICAL = ("sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState")
COLOURS = {"colorRed": "red", "colorGreen": "green", "colorBlue": "blue"}
NUMBERS = (libe57.IntegerNode, libe57.ScaledIntegerNode, libe57.FloatNode)
# What colours are taken to run between, where a file does not say.
USUAL_COLOUR_RANGES = ((0.0, 1.0), (0.0, 255.0), (0.0, 65535.0))
Range = tuple[float, float]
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


def _losses(scan: Any, chunk: Columns) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The rows that are marked as invalid, and the others that lie at the scanner itself. Many
    writers put a beam with no return there, and leave it unmarked."""
    system = _coordinates(scan)
    at_origin = chunk[system[0]] == 0
    if system is CARTESIAN:
        at_origin &= (chunk[system[1]] == 0) & (chunk[system[2]] == 0)
    marked = chunk[system[3]] != 0 if system[3] in chunk else np.zeros_like(at_origin)
    return marked, at_origin & ~marked


def _count_losses(file: Any, scan: Any) -> tuple[int, int]:
    system = _coordinates(scan)
    marked = unmarked = 0
    for chunk in _chunks(file, scan, system if system is CARTESIAN else system[::3]):
        some, others = _losses(scan, chunk)
        marked += int(np.count_nonzero(some))
        unmarked += int(np.count_nonzero(others))
    return marked, unmarked


def _number(parent: Any, *path: str) -> float | None:
    """The value of a descendant, which is told by its name: children come in any order."""
    node = parent
    for name in path:
        if not isinstance(node, libe57.StructureNode) or not node.isDefined(name):
            return None
        node = node[name]
    if not isinstance(node, NUMBERS):
        raise ValueError(f"{'/'.join(path)} of a scan is no number")
    return float(node.scaledValue() if isinstance(node, libe57.ScaledIntegerNode) else node.value())


class _Pose(NamedTuple):
    rotation: NDArray[np.float64]
    translation: NDArray[np.float64]

    def is_identity(self) -> bool:
        return not self.translation.any() and np.array_equal(self.rotation, np.eye(3))


def _pose(scan: Any) -> _Pose:
    quaternion = np.array([_number(scan.node, "pose", "rotation", n) or 0.0 for n in "wxyz"])
    translation = np.array([_number(scan.node, "pose", "translation", n) or 0.0 for n in "xyz"])
    if not np.isfinite([*quaternion, *translation]).all():
        raise ValueError("the pose of a scan is not finite")
    w, x, y, z = quaternion / (np.linalg.norm(quaternion) or 1)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return _Pose(np.eye(3) + 2 * w * cross + 2 * cross @ cross, translation)


def _stations(scans: Sequence[Any], poses: Sequence[_Pose]) -> list[list[float] | None]:
    """A scanner stood at the origin of its scan. But points that were merged or moved into place
    before they were saved have no pose, and their origin means nothing."""
    unposed = sum(pose.is_identity() for pose in poses)

    def is_known(scan: Any, pose: _Pose) -> bool:
        if not pose.is_identity() or _coordinates(scan) is SPHERICAL:
            return True
        # The scan that the others are registered to, or a single one that still has its grid.
        return unposed == 1 and (len(scans) > 1 or "rowIndex" in scan.point_fields)

    return [
        pose.translation.tolist() if is_known(scan, pose) else None
        for scan, pose in zip(scans, poses, strict=True)
    ]


def _positions(scan: Any, pose: _Pose, chunk: Columns) -> NDArray[np.float64]:
    system = _coordinates(scan)
    a, b, c = (chunk[name] for name in system[:3])
    if system is SPHERICAL:
        a, b, c = a * np.cos(c) * np.cos(b), a * np.cos(c) * np.sin(b), a * np.sin(c)
    return np.asarray(np.stack([a, b, c], axis=-1) @ pose.rotation.T + pose.translation)


def _prototype(scan: Any, name: str) -> Any:
    return libe57.StructureNode(scan.points.prototype())[name]


def _declared_range(scan: Any, name: str) -> Range:
    """What a field can hold."""
    node = _prototype(scan, name)
    if isinstance(node, libe57.ScaledIntegerNode):
        return node.scaledMinimum(), node.scaledMaximum()
    return node.minimum(), node.maximum()


def _holds(outer: Range, inner: Range) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _colour_ranges(file: Any, scan: Any) -> dict[str, Range]:
    """Black and full brightness for each colour: the scan's limits, or else those of the field, or
    else usual ones. The first of these that holds all the colours counts."""
    names = [name for name in COLOURS if name in scan.point_fields and _is_number(scan, name)]

    @functools.cache
    def found() -> Range:
        low = high = 0.0
        for chunk in _chunks(file, scan, names):
            for values in chunk.values():
                low, high = min(low, values.min()), max(high, values.max())
        return low, high

    def range_of(name: str) -> Range:
        declared = _declared_range(scan, name)
        low, high = (_number(scan.node, "colorLimits", name + e) for e in ("Minimum", "Maximum"))
        if high is not None and (limits := (low or 0.0, high))[0] < high < math.inf:
            if _holds(limits, declared) or _holds((min(limits[0], 0), high), found()):
                return limits
        if declared[0] < declared[1] and _holds(USUAL_COLOUR_RANGES[-1], declared):
            if declared[1] <= 1:
                return 0.0, 1.0
            return 0.0, 2.0 ** max(8, math.ceil(declared[1]).bit_length()) - 1
        return next((usual for usual in USUAL_COLOUR_RANGES if _holds(usual, found())), found())

    return {name: range_of(name) for name in names}


def _intensity_limits(scan: Any) -> Range | None:
    low, high = (
        _number(scan.node, "intensityLimits", "intensity" + end) for end in ("Minimum", "Maximum")
    )
    if low is None or high is None or not 0 < high - low < math.inf:
        return None
    return low, high


def _stretched(values: NDArray[np.float64], limits: Range, full: int) -> NDArray[np.float64]:
    share = np.nan_to_num((values - limits[0]) / (limits[1] - limits[0]))
    return np.asarray(np.rint(share.clip(0, 1) * full))


def _is_number(scan: Any, name: str) -> bool:
    return isinstance(_prototype(scan, name), NUMBERS)


def decode(path: Path) -> Decoded:
    file = pye57.E57(str(path))
    scans = [file.get_header(i) for i in range(file.scan_count)]
    fields = {name: _is_number(scan, name) for scan in scans for name in scan.point_fields}
    others = [name for name in fields if fields[name] and name not in CARTESIAN + SPHERICAL]
    poses = [_pose(scan) for scan in scans]
    ranges = [_colour_ranges(file, scan) for scan in scans]
    # Colours fill 8 or 16 bits, so that LAS and PLY know them.
    in_bytes = all(limits == (0, 255) for of_scan in ranges for limits in of_scan.values())
    colour_type, full = ("u1", 255) if in_bytes else ("<u2", 65535)
    record = np.dtype(
        [("x", "<f8"), ("y", "<f8"), ("z", "<f8"), ("scan", "<u4")]
        + [(COLOURS[name], colour_type) if name in COLOURS else (name, "<f8") for name in others]
    )
    losses = [_count_losses(file, scan) for scan in scans]
    counts = [scan.point_count - sum(lost) for scan, lost in zip(scans, losses, strict=True)]
    count = sum(counts)
    head = io.BytesIO()
    np.lib.format.write_array_header_2_0(
        head, {"descr": record.descr, "fortran_order": False, "shape": (count,)}
    )

    def pieces() -> Iterator[bytes]:
        with file:
            yield head.getvalue()
            for number, scan in enumerate(scans):
                for chunk in _chunks(file, scan, [*_coordinates(scan), *others]):
                    positions = _positions(scan, poses[number], chunk)
                    rows = np.zeros(len(positions), record)
                    (rows["x"], rows["y"], rows["z"]), rows["scan"] = positions.T, number
                    for name, limits in ranges[number].items():
                        chunk[name] = _stretched(chunk[name], limits, full)
                    for name in chunk.keys() & others:
                        rows[COLOURS.get(name, name)] = chunk[name]
                    yield rows[~np.logical_or(*_losses(scan, chunk))].tobytes()

    notes = []
    if marked := sum(lost[0] for lost in losses):
        notes.append(f"skipped {marked} points that the file marks as invalid")
    if unmarked := sum(lost[1] for lost in losses):
        notes.append(f"skipped {unmarked} points at 0 0 0, which marks a beam with no return")
    notes += [
        f"the field {name} is no number, and is left out" for name in fields if not fields[name]
    ]
    rows_of_scans = list(
        map(ScanRows, counts, _stations(scans, poses), map(_intensity_limits, scans))
    )
    # The standard has all lengths in metres.
    return Decoded(pieces(), head.tell() + count * record.itemsize, notes, rows_of_scans, unit=1.0)

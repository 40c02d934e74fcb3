"""NumPy arrays on their way into the core, and out of it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Floats = NDArray[np.float64]
Rows = NDArray[np.floating[Any]]
Progress = Callable[[float], object] | None
"""Hears the share of a call that is done, from 0 to 1. What it raises stops the call."""

# The C++ structs of the same names.
LABEL = np.dtype([("distance", "f8"), ("element", "i4"), ("state", "u1")], align=True)
LOCATION = np.dtype([("space", "i4"), ("storey", "i4")])
HIT = np.dtype(
    [
        ("distance", "f8"),
        ("normal", "f8", 3),
        ("uv", "f8", 2),
        ("element", "i4"),
        ("entering", "?"),
    ],
    align=True,
)
SURFACE_POINT = np.dtype(
    [("point", "f8", 3), ("normal", "f8", 3), ("distance", "f8"), ("element", "i4")], align=True
)
NUMBER = np.dtype([("value", "f8")])
VECTOR = np.dtype([("value", "f8", 3)])
FLAG = np.dtype([("value", "?")])

# Rows for each call: enough for the core to sort into tiles, and few enough to hear Ctrl-C soon.
POINT_BATCH = 1 << 20
RAY_BATCH = 1 << 17


def as_array(given: Any, name: str) -> NDArray[Any]:
    """Takes whatever NumPy does, and any array that can be read through DLPack."""
    if hasattr(given, "__array__") or not hasattr(given, "__dlpack__"):
        return np.asarray(given)
    try:
        return np.from_dlpack(given)
    except (BufferError, RuntimeError) as error:
        raise TypeError(f"{name} must be in the processor's memory, as numbers: {error}") from error


def vectors(given: ArrayLike, name: str) -> Rows:
    """As float32 or float64 of shape (..., 3), copied only if it is neither."""
    array = as_array(given, name)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have shape (..., 3), not {array.shape}")
    if array.dtype not in (np.float32, np.float64) or not array.flags.aligned:
        return array.astype(np.float64)
    return array


def numbers(given: ArrayLike, count: int, name: str) -> tuple[float, ...]:
    array = np.asarray(as_array(given, name), np.float64)
    if array.shape != (count,) or not np.isfinite(array).all():
        raise ValueError(f"{name} must be {count} finite numbers, not {given!r}")
    return tuple(array.tolist())


def columns(matrix: ArrayLike, name: str) -> tuple[float, ...]:
    """A 4 x 4 matrix in the core's order."""
    array = np.asarray(as_array(matrix, name), np.float64)
    if array.shape != (4, 4) or array[3].tolist() != [0, 0, 0, 1]:
        raise ValueError(f"{name} must be a 4 x 4 matrix whose last row is 0, 0, 0, 1")
    return numbers(array.T.ravel(), 16, name)


def batches(count: int, size: int = POINT_BATCH, progress: Progress = None) -> Iterator[slice]:
    for first in range(0, count, size):
        yield slice(first, first + size)
        if progress is not None:
            progress(min(1.0, (first + size) / count))


def run_query(
    query: Callable[..., NDArray[np.uint8]],
    answer: np.dtype[Any],
    *inputs: Rows,
    batch: int = POINT_BATCH,
    extra: Callable[[slice], tuple[Any, ...]] = lambda part: (),
    progress: Progress = None,
) -> dict[str, Any]:
    """An array for each field of `answer`, shaped like the inputs less their last axis.

    `query` gets a batch of rows of each input, and then the `extra` arguments for that batch.
    """
    shape = inputs[0].shape[:-1]
    rows = [array.reshape(-1, 3) for array in inputs]
    count, layout = len(rows[0]), dict(answer.fields or {})
    fields = {name: np.empty(count, kind) for name, (kind, *_) in layout.items()}
    targets = [
        (offset, fields[name].view(np.uint8).reshape(count, kind.itemsize))
        for name, (kind, offset, *_) in layout.items()
    ]
    for part in batches(count, batch, progress):
        records = query(*(array[part] for array in rows), *extra(part)).reshape(-1, answer.itemsize)
        _core.split_records(records, [(offset, target[part]) for offset, target in targets])
    return {name: field.reshape(shape + field.shape[1:]) for name, field in fields.items()}


def query_floats(
    query: Callable[[Rows], NDArray[np.uint8]],
    answer: np.dtype[Any],
    points: ArrayLike,
    progress: Progress = None,
) -> Floats:
    floats: Floats = run_query(query, answer, vectors(points, "points"), progress=progress)["value"]
    return floats


def station_list(stations: ArrayLike) -> list[Any]:
    """None, one or several places, as a list of triples."""
    places = as_array(stations, "stations")
    return list(vectors(places, "stations").reshape(-1, 3).tolist()) if places.size else []

"""The arguments of the queries for rays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._arrays import Floats, Progress, as_array, run_query, vectors
from ._checks import check_choice, check_not_negative
from ._results import Crossings, Hits


class Rays:
    """Origins, directions, maximum distances and radii, broadcast to one shape and checked."""

    def __init__(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        method: str,
        min_distance: float,
        max_distance: ArrayLike,
        radius: ArrayLike = 0,
    ) -> None:
        check_choice("method", method, ("exact", "march"))
        check_not_negative(min_distance=min_distance)
        self._options = method == "march", min_distance
        ends = vectors(origins, "origins"), vectors(directions, "directions")
        lengths = _lengths(max_distance, "max_distance"), _lengths(radius, "radius")
        shape = np.broadcast_shapes(
            *(array.shape[:-1] for array in ends), *(array.shape for array in lengths)
        )
        self._ends = [np.broadcast_to(array, (*shape, 3)) for array in ends]
        self._lengths = [
            array if array.ndim == 0 else np.broadcast_to(array, shape).ravel() for array in lengths
        ]
        self.has_radius = bool(lengths[1].any())

    def _limits(self, part: slice) -> tuple[Any, ...]:
        """For the core, which takes one length for all rays, or one for each."""
        lengths = (array.reshape(1) if array.ndim == 0 else array[part] for array in self._lengths)
        return *self._options, *lengths

    def answers(
        self, query: Callable[..., NDArray[np.uint8]], answer: np.dtype[Any], progress: Progress
    ) -> dict[str, Any]:
        return run_query(
            query,
            answer,
            *self._ends,
            batch=_arrays.RAY_BATCH,
            extra=self._limits,
            progress=progress,
        )

    def crossings(self, query: Callable[..., tuple[NDArray[np.uint8], ...]]) -> Crossings:
        starts, alongs = (array.reshape(-1, 3) for array in self._ends)
        hits, counts = [np.empty(0, _arrays.HIT)], np.empty(len(starts), np.int64)
        for part in _arrays.batches(len(starts), _arrays.RAY_BATCH):
            found, per_ray = query(starts[part], alongs[part], *self._limits(part))
            hits.append(found.view(_arrays.HIT))
            counts[part] = per_ray.view(np.int64)
        fields = (np.concatenate([part[name] for part in hits]) for name in Hits._fields)
        return Crossings(np.repeat(np.arange(len(counts)), counts), *fields)


def _lengths(given: ArrayLike, name: str) -> Floats:
    array = as_array(given, name)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    check_not_negative(**{name: array.min(initial=0).item()})
    return np.asarray(array, np.float64)

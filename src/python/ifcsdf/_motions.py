"""The arguments of `Scene.moved`, as matrices."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, as_array, columns, numbers

_ROUNDED = 1e-12, 5e-4
"""A rotation that changes lengths by a share in this range was rounded. Beyond, it is refused."""


def matrices(by: ArrayLike, angle: float, about: ArrayLike, axis: ArrayLike) -> Floats:
    """Of shape (n, 4, 4): the turn, and then each shift or matrix."""
    given = np.asarray(as_array(by, "by"), np.float64)
    if given.shape[-2:] == (4, 4) and given.ndim <= 3:
        after = given.reshape(-1, 4, 4)
    elif given.shape[-1:] == (3,) and given.ndim <= 2:
        after = np.tile(np.eye(4), (given.size // 3, 1, 1))
        after[:, :3, 3] = given
    else:
        raise ValueError(f"by must be a shift, a 4 x 4 matrix or several, not of {given.shape}")
    for matrix in after:
        columns(matrix, "by")
    centre, direction = np.array([numbers(about, 3, "about"), numbers(axis, 3, "axis")])
    if not direction.any() or not np.isfinite(angle):
        raise ValueError("axis must not be zero, and angle must be finite")
    # Rodrigues' formula.
    cross = np.cross(np.eye(3), direction / np.linalg.norm(direction))
    turn = np.eye(4)
    turn[:3, :3] += np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross
    turn[:3, 3] = centre - turn[:3, :3] @ centre
    return after @ turn


def made_rigid(matrix: Floats, pivot: Callable[[], ArrayLike]) -> Floats:
    """Without the rounding of its rotation, which would build up, and the same at the pivot."""
    linear = matrix[:3, :3]
    if not _ROUNDED[0] < np.abs(linear.T @ linear - np.eye(3)).max() < _ROUNDED[1]:
        return matrix
    left, _, right = np.linalg.svd(linear)
    rigid = matrix.copy()
    rigid[:3, :3] = left @ right
    rigid[:3, 3] += (linear - rigid[:3, :3]) @ np.asarray(pivot())
    return rigid


def composed(first: tuple[float, ...], then: tuple[float, ...]) -> tuple[float, ...]:
    """Of two matrices that are given column by column."""
    return tuple((np.reshape(first, (4, 4)) @ np.reshape(then, (4, 4))).ravel().tolist())

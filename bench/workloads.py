"""The rays and the scanned points that are timed. None of them comes from ifcsdf."""

import math

import numpy as np
from native import FIRST_HIT, Array, Embree

SCANNER_HEIGHT = 1.5
RANGE_NOISE = 0.002


def camera_rays(box: Array) -> Array:
    """1080p from a corner above, ordered in squares of 8 × 8 pixels, each four of 4 × 4."""
    forward = np.array([-0.57, 0.67, -0.48]) / np.linalg.norm([-0.57, 0.67, -0.48])
    right = np.cross(forward, [0, 0, 1]) / np.linalg.norm(forward[:2])
    y, x = (np.mgrid[:1080, :1920] - np.array([539.5, 959.5])[:, None, None]) / 540
    aside = x[..., None] * right - y[..., None] * np.cross(right, forward)
    directions = forward + math.tan(math.radians(15)) * aside
    directions /= np.linalg.norm(directions, axis=-1, keepdims=True)
    squares = directions.reshape(135, 2, 4, 240, 2, 4, 3).transpose(0, 3, 1, 4, 2, 5, 6)
    eye = box.mean(axis=0) - forward * np.linalg.norm(box[1] - box[0])
    return np.c_[np.tile(eye, (1080 * 1920, 1)), squares.reshape(-1, 3)]


def random_rays(box: Array) -> Array:
    random = np.random.default_rng(4)
    directions = random.normal(size=(1 << 21, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return np.c_[random.uniform(*box, directions.shape), directions]


def scan(mesh: Embree, places: Array, count: int) -> Array:
    """A scanner stands above one place after another, until it has enough returns. At each it
    sweeps 2,048 upright lines of 1,024 rays, and the points come in that order."""
    random = np.random.default_rng(5)
    turn, rise = np.meshgrid(
        np.linspace(0, 2 * math.pi, 2048, endpoint=False),
        np.linspace(-math.pi / 3, math.pi / 2, 1024),
        indexing="ij",
    )
    rays = np.empty((turn.size, 6), "f4")
    directions = [np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)]
    rays[:, 3:] = np.stack(directions, axis=-1).reshape(-1, 3)
    hits, parts = np.zeros(len(rays), FIRST_HIT), []
    for place in places:
        rays[:, :3] = station = place + np.array([0, 0, SCANNER_HEIGHT])
        ranges = mesh.raycast(rays, hits, 8, True)
        seen = np.isfinite(ranges)
        measured = random.normal(ranges[seen], RANGE_NOISE)
        parts.append(station + measured[:, None] * rays[seen, 3:])
        if sum(map(len, parts)) >= count:
            break
    return np.concatenate(parts)[:count]


def sweep_from(station: Array, rings: int, turns: int) -> Array:
    """A spinning lidar's rays, within 22.5° of level, one ring after another."""
    rise, turn = np.meshgrid(
        np.linspace(-math.pi / 8, math.pi / 8, rings),
        np.linspace(0, 2 * math.pi, turns, endpoint=False),
        indexing="ij",
    )
    directions = [np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)]
    rays = np.empty((turn.size, 6), "f4")
    rays[:, :3], rays[:, 3:] = station, np.stack(directions, axis=-1).reshape(-1, 3)
    return rays


def sweeps(mesh: Embree, places: Array, count: int = 8) -> Array:
    """Sweeps of 64 × 1,024 rays. Of the stations above the places that have half a metre of room,
    those are taken from which the fewest rays escape, so they stand in rooms if there are any."""

    def enclosure(station: Array) -> float:
        rays = sweep_from(station, 8, 64)
        ranges = mesh.raycast(rays, np.zeros(len(rays), FIRST_HIT), 1, False)
        return float(np.isfinite(ranges).mean()) if ranges.min() > 0.5 else -1

    stations = sorted(places + np.array([0, 0, SCANNER_HEIGHT]), key=enclosure, reverse=True)
    return np.stack([sweep_from(station, 64, 1024) for station in stations[:count]])

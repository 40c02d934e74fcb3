"""Measures `ifcsdf align` beside Open3D and small_gicp. Start it as `bench/run align MODEL`.

Each trial simulates a scan from new stations, adds clutter and stray returns, and moves it to a
random level pose. ifcsdf and Open3D get no start. small_gicp only refines, so it gets a near one.

ifcsdf's time is that of the whole command, from the two files. The peers get the model as points
with true normals on its exposed faces, and their time leaves out all work on it, and all reading.
"""

import argparse
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from os import sched_getaffinity
from pathlib import Path
from typing import Any

import numpy as np
import open3d
import small_gicp
from numpy.typing import NDArray

Array = NDArray[Any]
registration = open3d.pipelines.registration

THREADS = len(sched_getaffinity(0))
RIGHT = 0.01  # In metres, as the RMS over the points.
NEAR_SHIFT, NEAR_TURN = 0.2, np.radians(1)
FEATURE_VOXELS = (0.35, 0.6)  # For a house. They grow with a model past so many features.
MAX_FEATURES = 25_000
REFINING_STEPS = ((0.2, 0.5), (0.1, 0.15), (0.05, 0.05))  # A voxel, and the farthest match.


@dataclass
class Trial:
    points: Array
    stations: Array
    truth: Array
    near_start: Array


def level_pose(angle: float, shift: Array) -> Array:
    matrix = np.eye(4)
    matrix[:2, :2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    matrix[:3, 3] = shift
    return matrix


def moved(matrix: Array, points: Array) -> Array:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def station_words(stations: Array) -> list[str]:
    return ["--from=" + ",".join(map(repr, station)) for station in stations.tolist()]


class Building:
    """A model, through the command. Coordinates are from its middle, for the peers' sake."""

    def __init__(self, program: Path, model: Path, scratch: Path) -> None:
        self.program, self.model, self.scratch = program, model, scratch
        self.middle = np.zeros(3)
        # The same seed gives the same places, which noise moves along their normals.
        exact, noisy = (self.scan("--points=3000000", f"--noise={noise}") for noise in (0, 0.01))
        self.middle = np.median(self.positions(exact), axis=0)
        points = self.positions(exact)
        normals = (self.positions(noisy) - points) * np.sign(noisy["distance"])[:, None]
        lengths = np.linalg.norm(normals, axis=1)
        normals /= np.maximum(lengths, 1e-9)[:, None]
        exposed = (lengths > 1e-3) & (self.distances(points + 0.01 * normals) > 0)
        self.points, self.normals = points[exposed], normals[exposed]

    def table(self, subcommand: str, *words: Any) -> Array:
        output = self.scratch / "output.npy"
        command = [self.program, subcommand, self.model, *words, "-o", output, "-q"]
        subprocess.run(command, check=True, capture_output=True)
        return np.asarray(np.load(output))

    def positions(self, table: Array) -> Array:
        return np.column_stack([table[axis] for axis in "xyz"]) - self.middle

    def saved(self, points: Array) -> Path:
        np.save(self.scratch / "points.npy", points)
        return self.scratch / "points.npy"

    def scan(self, *words: str) -> Array:
        return self.table("scan", *words)

    def distances(self, points: Array) -> Array:
        return self.table("classify", self.saved(points + self.middle))["distance"]

    def trial(self, seed: int, station_count: int, count: int) -> Trial:
        random = np.random.default_rng(seed)
        places = random.choice(self.points[self.normals[:, 2] > 0.999], 2000) + np.array(
            [0, 0, 1.5]
        )
        stations = places[self.distances(places) > 0.7][:station_count]
        words = station_words(stations + self.middle)
        points = self.positions(self.scan(*words, f"--points={count}", "--noise=0.002"))
        # A twentieth as many points on crates about the stations, and some stray returns.
        crates = np.repeat(stations, 4, axis=0)
        crates += random.uniform([-3, -3, -1.1], [3, 3, -1.1], crates.shape)
        faces = random.uniform(-0.4, 0.4, (count // 20, 3))
        faces[np.arange(len(faces)), random.integers(3, size=len(faces))] = 0.4
        strays = points[::200] + random.normal(0, 0.5, points[::200].shape)
        points = np.vstack([points, random.choice(crates, len(faces)) + faces, strays])

        away = level_pose(random.uniform(0, 2 * np.pi), random.uniform(-50, 50, 3))
        shift = random.normal(size=3)
        error = level_pose(NEAR_TURN, NEAR_SHIFT * shift / np.linalg.norm(shift))
        truth = np.linalg.inv(away)
        return Trial(moved(away, points), moved(away, stations), truth, error @ truth)

    def align(self, with_stations: bool, trial: Trial) -> Array | None:
        """Of the points that were last saved."""
        words = station_words(trial.stations) if with_stations else []
        command = [self.program, "align", self.model, self.scratch / "points.npy", "-q", *words]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stderr, end="")
            return None
        return level_pose(0, -self.middle) @ np.array(done.stdout.split(), float).reshape(4, 4)


def cloud_of(points: Array) -> Any:
    return open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))


def features(cloud: Any, voxel: float) -> Any:
    search = open3d.geometry.KDTreeSearchParamHybrid(5 * voxel, 100)
    return registration.compute_fpfh_feature(cloud, search)


class Open3d:
    """FPFH and RANSAC as in its tutorial, then robust point-to-plane ICP from coarse to fine."""

    def __init__(self, building: Building, voxel: float) -> None:
        whole = cloud_of(building.points)
        whole.normals = open3d.utility.Vector3dVector(building.normals)
        self.voxel = voxel
        self.coarse = whole.voxel_down_sample(voxel).normalize_normals()
        self.features = features(self.coarse, voxel)
        self.fine = whole.uniform_down_sample(1 + len(building.points) // 500_000)

    def __call__(self, trial: Trial) -> Array:
        fine = cloud_of(trial.points).voxel_down_sample(0.1)
        fine.estimate_normals(open3d.geometry.KDTreeSearchParamHybrid(2 * self.voxel, 30))
        scan = fine.voxel_down_sample(self.voxel).normalize_normals()
        # FPFH needs oriented normals, so they face the nearest station.
        back = trial.stations - np.asarray(scan.points)[:, None]
        back = back[np.arange(len(back)), np.linalg.norm(back, axis=2).argmin(axis=1)]
        normals = np.asarray(scan.normals)
        normals[(normals * back).sum(axis=1) < 0] *= -1
        reach = 1.5 * self.voxel
        pose = registration.registration_ransac_based_on_feature_matching(
            *(scan, self.coarse, features(scan, self.voxel), self.features, True, reach),
            checkers=[
                registration.CorrespondenceCheckerBasedOnEdgeLength(0.9),
                registration.CorrespondenceCheckerBasedOnDistance(reach),
            ],
            criteria=registration.RANSACConvergenceCriteria(400_000, 0.999),
        ).transformation
        for source, limit in ((scan, 2 * reach), (scan, 0.15), (fine, 0.03)):
            method = registration.TransformationEstimationPointToPlane(
                registration.TukeyLoss(limit)
            )
            limits = registration.ICPConvergenceCriteria(max_iteration=15)
            pose = registration.registration_icp(
                source, self.fine, max(limit, 0.2), pose, method, limits
            ).transformation
        return np.asarray(pose)


class SmallGicp:
    """Generalised ICP, from coarse to fine."""

    def __init__(self, building: Building) -> None:
        self.targets = [self.prepared(building.points, voxel) for voxel, _ in REFINING_STEPS]

    @staticmethod
    def prepared(points: Array, voxel: float) -> Any:
        return small_gicp.preprocess_points(points, voxel, num_threads=THREADS)

    def __call__(self, trial: Trial) -> Array:
        pose = trial.near_start
        for (target, tree), (voxel, reach) in zip(self.targets, REFINING_STEPS, strict=True):
            source, _ = self.prepared(trial.points, voxel)
            pose = small_gicp.align(
                target, source, tree, pose, max_correspondence_distance=reach, num_threads=THREADS
            ).T_target_source
        return np.asarray(pose)


def print_table(results: dict[str, list[tuple[float, float]]]) -> None:
    print(
        f"\n| Method | Within {RIGHT * 100:g} cm | Refused | Wrong | Median error | Median time |"
    )
    print("| --- | --: | --: | --: | --: | --: |")
    for name, rows in results.items():
        errors, seconds = np.array(rows).T
        given = errors[~np.isnan(errors)]
        error = f"{1000 * np.median(given):,.1f} mm" if len(given) else ""
        print(
            f"| {name} | {(given <= RIGHT).sum()} of {len(rows)} | {len(rows) - len(given)} | "
            f"{(given > RIGHT).sum()} | {error} | {np.median(seconds):.1f} s |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run align", description=__doc__)
    parser.add_argument("model", type=Path, help="an IFC file")
    parser.add_argument("--poses", type=int, default=10)
    parser.add_argument("--seconds", type=float, default=90, help="no pose starts after these")
    parser.add_argument("--stations", type=int, default=6)
    parser.add_argument("--points", type=int, default=1_000_000)
    parser.add_argument("--no-peers", action="store_true")
    release = Path(__file__).parent.parent / "build/release/ifcsdf"
    parser.add_argument("--program", type=Path, default=release)
    options = parser.parse_args()
    open3d.utility.random.seed(0)
    results = defaultdict(list)
    deadline = time.perf_counter() + options.seconds
    with tempfile.TemporaryDirectory() as scratch:
        building = Building(options.program, options.model, Path(scratch))
        methods: dict[str, Callable[[Trial], Array | None]] = {
            "ifcsdf, with stations": partial(building.align, True),
            "ifcsdf, without": partial(building.align, False),
        }
        if not options.no_peers:
            cells = len(cloud_of(building.points).voxel_down_sample(FEATURE_VOXELS[0]).points)
            for voxel in max(1, np.sqrt(cells / MAX_FEATURES)) * np.array(FEATURE_VOXELS):
                methods[f"Open3D, FPFH at {voxel:.2f} m, RANSAC and ICP"] = Open3d(building, voxel)
            methods[f"small_gicp, from {NEAR_SHIFT} m and 1° off"] = SmallGicp(building)
        for seed in range(options.poses):
            trial = building.trial(seed, options.stations, options.points)
            building.saved(trial.points)
            some = trial.points[::100]
            for name, method in methods.items():
                start = time.perf_counter()
                pose = method(trial)
                seconds = time.perf_counter() - start
                error = np.nan
                if pose is not None:
                    gaps = moved(pose, some) - moved(trial.truth, some)
                    error = np.sqrt((gaps**2).sum(axis=1).mean())
                results[name].append((error, seconds))
                print(f"{seed}, {name}: {1000 * error:,.1f} mm in {seconds:.1f} s", flush=True)
            if time.perf_counter() > deadline:
                break
    print_table(results)


if __name__ == "__main__":
    main()

"""The point and ray work on one model. Each method checks the answers, and then times them."""

import math
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path

import laspy
import numpy as np
import workloads
from meshes import CHORD_ERROR, Mesh, by_ifclite
from native import (
    FIRST_HIT,
    HIT,
    LABEL,
    NEAREST,
    Array,
    Embree,
    Ours,
    call,
    embree_modules,
    files_of,
)
from peers import Bodies, Fcpw, Open3D
from timing import Row, in_turns, seconds

import ifcsdf

CHECKED = 20_000
TRIAL = 100_000  # Points on which the peers that take them one by one are compared.
JOB_POINTS = 1_000_000
LEAST_AGREEMENT = 0.99

Work = Callable[[], object]


def agreement(what: str, same: Array, least: float = LEAST_AGREEMENT) -> float:
    if not same.mean() >= least:
        raise SystemExit(f"{what}: only {same.mean():.1%} of {len(same):,} answers agree")
    return float(same.mean())


def spread(points: Array) -> Array:
    """The points that are checked, from all over a batch."""
    return np.ascontiguousarray(points[:: max(len(points) // CHECKED, 1)])


class Queries:
    def __init__(self, path: Path, mesh: Mesh, threads: int, count: int) -> None:
        self.path, self.name, self.threads, self.count = path, path.stem, threads, count
        self.load = partial(Ours, path)
        self.ours = self.load()
        self.box = self.ours.bounds()
        self.centre = self.box.mean(axis=0)
        self.mesh = mesh
        self.arrays = (self.centred(mesh.vertices), mesh.triangles.astype("u4"))
        self.embree = [
            Embree(module, *self.arrays, high_quality)
            for module in embree_modules()
            for high_quality in (False, True)
        ]
        self.open3d = Open3D(*self.arrays, threads)
        self.fcpw = Fcpw(*self.arrays)

    def centred(self, points: Array) -> Array:
        return (points - self.centre).astype("f4")

    @cached_property
    def near(self) -> Array:
        return self.mesh.near_surface(self.count)

    def race(
        self, work: str, count: int, ours: Work, peer: str, theirs: Work, same: float | None
    ) -> Row:
        our_time, their_time = in_turns(ours, theirs)
        return Row(work, self.name, count, our_time, peer, their_time, same)

    @cached_property
    def bodies(self) -> Bodies:
        return Bodies(*self.arrays)

    def outside(self, points: Array) -> Array:
        """Some of the points that the mesh alone shows to be outside every element. There the
        signed distance is that to the nearest triangle."""
        some = spread(points)
        return some[self.bodies.sides(self.centred(some))[1]]

    def check_distances(self, points: Array) -> float:
        points = self.outside(points)
        ours, given = self.ours.classify(points), self.centred(points)
        theirs = {
            "Embree": self.embree[0].nearest_sorted(given, np.zeros(len(given), NEAREST)),
            "Open3D": self.open3d.distance(given),
            "FCPW": self.fcpw.distance(given),
        }
        return min(
            agreement(f"{self.name}, {peer}", abs(ours - found) < 2 * CHORD_ERROR)
            for peer, found in theirs.items()
        )

    def fastest_peer(self, given: Array, batch: int) -> tuple[str, Work]:
        found = np.ones(len(given), NEAREST)

        def by_open3d(some: Array) -> None:
            for first in range(0, len(some), batch):
                self.open3d.distance(some[first : first + batch])

        def by_embree(embree: Embree, from_last: bool, some: Array) -> Work:
            return partial(embree.nearest, some, found, batch, from_last)

        peers: list[tuple[str, Callable[[Array], Work]]] = [
            *((e.name, partial(by_embree, e, last)) for e in self.embree for last in (False, True)),
            ("Open3D", lambda some: partial(by_open3d, some)),
            ("FCPW", lambda some: self.fcpw.prepared(some, min(batch, len(some)))),
        ]
        # Whole runs from all over the batch, which keeps any order that it has.
        runs = given[: len(given) // 1000 * 1000].reshape(-1, 1000, 3)
        trial = runs[:: math.ceil(len(given) / min(TRIAL, 1000 * batch))].reshape(-1, 3).copy()
        times = in_turns(*(prepare(trial) for _, prepare in peers), rounds=2)
        name, prepare = peers[int(np.argmin(times))]
        if batch >= len(given):
            # What a sort gains depends on the size of the batch, so it is tried on all of it.
            sorting = [partial(embree.nearest_sorted, given, found) for embree in self.embree]
            sorted_times = [seconds(work) for work in sorting]
            if min(sorted_times) < min(times) * len(given) / len(trial):
                best = int(np.argmin(sorted_times))
                return f"{self.embree[best].name}, sorted", sorting[best]
        return name, prepare(given)

    def distances(self, work: str, points: Array, batch: int = 0) -> Row:
        same, batch = self.check_distances(points), batch or len(points)
        ours = partial(self.ours.classify, points, np.ones(len(points), LABEL), batch)
        peer, theirs = self.fastest_peer(self.centred(points), batch)
        return self.race(work, len(points), ours, peer, theirs, same)

    def near_surfaces(self) -> Iterator[Row]:
        yield self.distances("near", self.near)

    def scans(self) -> Iterator[Row]:
        places = self.centred(self.near[:1000])
        points = workloads.scan(self.embree[0], places, self.count) + self.centre
        yield self.distances("scan", points)
        if (real := self.path.with_suffix(".laz")).exists():
            yield self.distances("real scan", np.ascontiguousarray(laspy.read(real).xyz))

    def signed(self) -> Iterator[Row]:
        same, given = self.check_distances(self.near), self.centred(self.near)
        ours = partial(self.ours.classify, self.near, np.ones(self.count, LABEL))
        theirs = partial(self.open3d.signed_distance, given)
        yield self.race("signed", self.count, ours, "Open3D", theirs, same)

    def uniform(self) -> Iterator[Row]:
        points = np.random.default_rng(3).uniform(*self.box, (self.count, 3))
        yield self.distances("uniform", points)

    def batches(self) -> Iterator[Row]:
        for batch in (1, 100, 10_000):
            yield self.distances(f"batch {batch}", self.near[:100_000], batch)

    def nearest(self) -> Iterator[Row]:
        """Two places may be equally near, so the lengths of the ways to them are compared."""
        some = self.outside(self.near)
        our_ways = self.ours.nearest(some, len(some)) - some
        their_ways = self.open3d.closest_points(self.centred(some)) - self.centred(some)
        excess = np.linalg.norm(our_ways, axis=1) - np.linalg.norm(their_ways, axis=1)
        same = agreement(self.name, abs(excess) < 2 * CHORD_ERROR)
        ours = partial(self.ours.nearest, self.near)
        theirs = partial(self.open3d.closest_points, self.centred(self.near))
        yield self.race("nearest", self.count, ours, "Open3D", theirs, same)

    def containment(self) -> Iterator[Row]:
        """Open3D counts one ray's crossings with all elements at once, which misleads where they
        touch or overlap. So our answers are checked against a count for each body."""
        some = spread(self.near)
        inside, outside = self.bodies.sides(self.centred(some))
        equal = (self.ours.contains(some) == inside)[inside | outside]
        ours = partial(self.ours.contains, self.near)
        theirs = partial(self.open3d.occupancy, self.centred(self.near))
        yield self.race("inside", self.count, ours, "Open3D", theirs, agreement(self.name, equal))

    def fastest_tracer(self, batches: Array, hits: Array, coherent: list[bool]) -> tuple[str, Work]:
        def trace(embree: Embree, width: int, flag: bool) -> None:
            for rays in batches:
                embree.raycast(rays, hits, width, flag)

        ways = [(e, width, flag) for e in self.embree for width in (1, 8, 16) for flag in coherent]
        best = ways[int(np.argmin(in_turns(*(partial(trace, *way) for way in ways), rounds=2)))]
        return best[0].name, partial(trace, *best)

    def sweeps(self) -> Iterator[Row]:
        """A lidar's sweeps, each in a call of its own."""
        given = workloads.sweeps(self.embree[0], self.centred(self.mesh.near_surface(1000)))
        rays, count = np.c_[given[..., :3] + self.centre, given[..., 3:]], given[..., 0].size
        hits, their_hits = np.zeros(rays.shape[1], HIT), np.zeros(rays.shape[1], FIRST_HIT)
        expected = [self.open3d.cast_rays(sweep) for sweep in given]

        def share(found: list[Array]) -> float:
            return agreement(self.name, np.isclose(found, expected, rtol=0, atol=0.01))

        def from_cpp() -> None:
            for sweep in rays:
                self.ours.raycast(sweep, hits, False)

        same = share([self.ours.raycast(sweep, hits, False).copy() for sweep in rays])
        peer, theirs = self.fastest_tracer(given, their_hits, [False, True])
        yield self.race("sweep", count, from_cpp, peer, theirs, same)

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ifcsdf.ModelWarning)
            scene = ifcsdf.load(files_of(self.path))
        stations, directions = rays[:, 0, :3], rays[0, :, 3:].copy()

        def from_python() -> None:
            for station in stations:
                scene.raycast(station, directions)

        def by_open3d() -> None:
            for sweep in given:
                self.open3d.cast_rays(sweep)

        same = share([scene.raycast(station, directions).distance for station in stations])
        yield self.race("python sweep", count, from_python, "Open3D", by_open3d, same)

    def rays(self) -> Iterator[Row]:
        for kind, make in (("camera", workloads.camera_rays), ("random", workloads.random_rays)):
            rays = make(self.box)
            given = np.c_[self.centred(rays[:, :3]), rays[:, 3:].astype("f4")]
            hits, their_hits = np.zeros(len(rays), HIT), np.zeros(len(rays), FIRST_HIT)
            expected = self.embree[0].raycast(given, their_hits, 1, False).copy()
            peer, theirs = self.fastest_tracer(given[None], their_hits, [kind == "camera"])
            for method in ("exact", "march") if kind == "camera" else ("exact",):
                ours = partial(self.ours.raycast, rays, hits, method == "march")
                same = agreement(self.name, np.isclose(ours(), expected, rtol=0, atol=0.01))
                yield self.race(f"{method} {kind}", len(rays), ours, peer, theirs, same)
        best = min(self.embree, key=lambda embree: seconds(partial(embree.occluded, given)))
        our_test, test = partial(self.ours.occluded, rays), partial(best.occluded, given)
        same = agreement(self.name, our_test() == test())
        yield self.race("occlusion", len(rays), our_test, best.name, test, same)

    def job(self) -> Iterator[Row]:
        """Each side starts from the file. ifc-lite's mesh is timed however little of it agrees."""
        points, entities = self.near[:JOB_POINTS], self.ours.entities()
        given = self.centred(points)

        def by_peers(some: Array) -> Array:
            mesh = by_ifclite(entities)
            arrays = (self.centred(mesh.vertices), mesh.triangles.astype("u4"))
            return Open3D(*arrays, self.threads).distance(some)

        some = self.outside(points)
        excess = self.ours.classify(some) - by_peers(self.centred(some))
        same = float((abs(excess) < 5 * CHORD_ERROR).mean())
        ours, theirs = lambda: self.load().classify(points), partial(by_peers, given)
        yield self.race("job", 1, ours, "ifc-lite + Open3D", theirs, same)

    def light(self) -> Iterator[Row]:
        lit, flat = partial(self.ours.render, False), partial(self.ours.render, True)
        flat()  # It makes the index for rays, which both use.
        yield self.race("lit", 1, lit, "our flat picture", flat, None)

    def scaling(self) -> Iterator[Row]:
        labels = np.ones(self.count, LABEL)

        def classify(threads: int) -> Array:
            call("set_threads", threads)
            return self.ours.classify(self.near, labels)

        same = agreement(self.name, classify(1).copy() == classify(self.threads), 1)
        together, alone = partial(classify, self.threads), partial(classify, 1)
        row = self.race("threads", self.count, together, "one thread", alone, same)
        call("set_threads", self.threads)
        yield row

    def building(self) -> Iterator[Row]:
        scenes = [self.load() for _ in range(3)]
        unbuilt = iter(scenes)
        indexes = [partial(Embree, module, *self.arrays, False) for module in embree_modules()]
        ours, *theirs = in_turns(lambda: next(unbuilt).bounds(), *indexes, rounds=len(scenes))
        peer = self.embree[2 * int(np.argmin(theirs))].name
        yield Row("build", self.name, 1, ours, peer, min(theirs), None)

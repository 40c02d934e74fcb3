"""The point and ray work on one model. Each method checks the answers, and then times them."""

import math
import time
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path

import numpy as np
from meshes import CHORD_ERROR, Mesh, by_ifclite, by_ifcopenshell, ifcopenshell_iterator
from native import FIRST_HIT, HIT, LABEL, NEAREST, Array, Embree, Ours, call
from peers import Fcpw, Open3D
from timing import Row, seconds

CHECKED = 20_000
TRIAL = 100_000  # Points on which the fastest peer is picked.
LEAST_AGREEMENT = 0.9


def agreement(what: str, same: Array, least: float = LEAST_AGREEMENT) -> float:
    if not same.mean() >= least:
        raise SystemExit(f"{what}: only {same.mean():.1%} of the answers agree")
    return float(same.mean())


class Queries:
    def __init__(
        self, path: Path, mesh: Mesh, threads: int, count: int, corner_pyramids: bool
    ) -> None:
        self.path, self.name, self.threads, self.count = path, path.stem, threads, count
        self.load = partial(Ours, path, corner_pyramids)
        self.ours = self.load()
        self.box = self.ours.bounds()
        self.centre = self.box.mean(axis=0)
        self.mesh = mesh
        self.arrays = (self.centred(mesh.vertices), mesh.triangles.astype("u4"))
        self.embree = [Embree(*self.arrays, high_quality) for high_quality in (False, True)]
        self.open3d = Open3D(*self.arrays, threads)
        self.fcpw = Fcpw(*self.arrays)
        self.labels = np.zeros(count, LABEL)
        self.found = np.zeros(count, NEAREST)

    def centred(self, points: Array) -> Array:
        return (points - self.centre).astype("f4")

    @cached_property
    def near(self) -> Array:
        return self.mesh.near_surface(self.count)

    def row(
        self, work: str, count: int, ours: float, peer: str, theirs: float, same: float | None
    ) -> Row:
        return Row(work, self.name, count, ours, peer, theirs, same)

    def check_distances(self, points: Array) -> float:
        """Outside every element, the signed distance is that to the nearest triangle."""
        ours, some = self.ours.classify(points[:CHECKED]), self.centred(points[:CHECKED])
        theirs = {
            "Embree": self.embree[0].nearest(some, self.found),
            "Open3D": self.open3d.distance(some),
            "FCPW": self.fcpw.distance(some),
        }
        return min(
            agreement(f"{self.name}, {peer}", (abs(ours - found) < 2 * CHORD_ERROR)[ours > 0])
            for peer, found in theirs.items()
        )

    def closest_point(self, work: str, points: Array, batch: int) -> Row:
        same = self.check_distances(points)

        def by_open3d(some: Array) -> None:
            for first in range(0, len(some), batch):
                self.open3d.distance(some[first : first + batch])

        peers: list[tuple[str, Callable[[Array], Callable[[], object]]]] = [
            ("Embree", lambda some: partial(self.embree[0].nearest, some, self.found, batch)),
            ("Embree", lambda some: partial(self.embree[1].nearest, some, self.found, batch)),
            ("Open3D", lambda some: partial(by_open3d, some)),
            ("FCPW", lambda some: self.fcpw.prepared(some, min(batch, len(some)))),
        ]
        given = self.centred(points)
        trial = given[: min(TRIAL, 200 * batch)]
        name, prepare = min(peers, key=lambda peer: seconds(peer[1](trial), runs=2))
        ours = seconds(lambda: self.ours.classify(points, self.labels, batch))
        return self.row(work, len(points), ours, name, seconds(prepare(given)), same)

    def near_surfaces(self) -> Iterator[Row]:
        yield self.closest_point("near", self.near, self.count)

    def signed(self) -> Iterator[Row]:
        same, given = self.check_distances(self.near), self.centred(self.near)
        ours = seconds(lambda: self.ours.classify(self.near, self.labels))
        theirs = seconds(lambda: self.open3d.signed_distance(given))
        yield self.row("signed", self.count, ours, "Open3D", theirs, same)

    def uniform(self) -> Iterator[Row]:
        points = np.random.default_rng(3).uniform(*self.box, (self.count, 3))
        yield self.closest_point("uniform", points, self.count)

    def batches(self) -> Iterator[Row]:
        for batch in (1, 100, 10_000):
            yield self.closest_point(f"batch {batch}", self.near[:100_000], batch)

    def containment(self) -> Iterator[Row]:
        given = self.centred(self.near)
        inside = self.ours.contains(self.near[:CHECKED])
        sure = self.open3d.is_sure_of_occupancy(given[:CHECKED])
        same = agreement(self.name, (inside == self.open3d.occupancy(given[:CHECKED]))[sure])
        ours = seconds(lambda: self.ours.contains(self.near))
        theirs = seconds(lambda: self.open3d.occupancy(given))
        yield self.row("occupancy", self.count, ours, "Open3D", theirs, same)

    def tree(self) -> Iterator[Row]:
        """The tree takes one point at a time, so it gets two seconds' worth, scaled up."""
        import ifcopenshell.geom

        iterator = ifcopenshell_iterator(self.path, self.threads, self.ours.entities(), True)
        tree = ifcopenshell.geom.tree()
        tree.add_iterator(iterator)
        answers: list[bool] = []
        start = time.perf_counter()
        while len(answers) < 50 or time.perf_counter() - start < 2:
            answers.append(bool(tree.select(tuple(self.near[len(answers)].tolist()))))
        theirs = (time.perf_counter() - start) / len(answers) * self.count / self.threads
        asked = self.near[: len(answers)]
        # It sees no inside in a brep that it leaves as loose faces, so "outside" needs a witness.
        sure = answers | ~self.open3d.occupancy(self.centred(asked))
        same = agreement(self.name, (self.ours.contains(asked) == answers)[sure])
        ours = seconds(lambda: self.ours.contains(self.near))
        yield self.row("tree", self.count, ours, "IfcOpenShell", theirs, same)

    def camera_rays(self) -> Array:
        """1080p from a corner above, ordered in squares of 8 × 8 pixels, each four of 4 × 4."""
        forward = np.array([-0.57, 0.67, -0.48]) / np.linalg.norm([-0.57, 0.67, -0.48])
        right = np.cross(forward, [0, 0, 1]) / np.linalg.norm(forward[:2])
        y, x = (np.mgrid[:1080, :1920] - np.array([539.5, 959.5])[:, None, None]) / 540
        aside = x[..., None] * right - y[..., None] * np.cross(right, forward)
        directions = forward + math.tan(math.radians(15)) * aside
        directions /= np.linalg.norm(directions, axis=-1, keepdims=True)
        squares = directions.reshape(135, 2, 4, 240, 2, 4, 3).transpose(0, 3, 1, 4, 2, 5, 6)
        eye = self.centre - forward * np.linalg.norm(self.box[1] - self.box[0])
        return np.c_[np.tile(eye, (1080 * 1920, 1)), squares.reshape(-1, 3)]

    def random_rays(self) -> Array:
        random = np.random.default_rng(4)
        directions = random.normal(size=(1 << 21, 3))
        directions /= np.linalg.norm(directions, axis=1, keepdims=True)
        return np.c_[random.uniform(*self.box, directions.shape), directions]

    def rays(self) -> Iterator[Row]:
        for kind, rays in (("camera", self.camera_rays()), ("random", self.random_rays())):
            given = np.c_[self.centred(rays[:, :3]), rays[:, 3:].astype("f4")]
            hits, their_hits = np.zeros(len(rays), HIT), np.zeros(len(rays), FIRST_HIT)
            expected = self.embree[0].raycast(given, their_hits, 1, False).copy()
            theirs = min(
                seconds(partial(embree.raycast, given, their_hits, width, kind == "camera"), runs=3)
                for embree in self.embree
                for width in (1, 8, 16)
            )
            for method in ("exact", "march") if kind == "camera" else ("exact",):
                cast = partial(self.ours.raycast, rays, hits, method == "march")
                same = agreement(self.name, np.isclose(cast(), expected, rtol=0, atol=0.01))
                work = f"{method} {kind}"
                yield self.row(work, len(rays), seconds(cast, runs=3), "Embree", theirs, same)

    def ready(self) -> Iterator[Row]:
        """Both sides read the file and build all of its geometry, so no later query has to."""
        entities = self.ours.entities()
        expected = self.ours.classify(self.near[:CHECKED])
        ours = seconds(lambda: self.load().bounds())
        meshers: dict[str, Callable[[], Mesh]] = {
            "IfcOpenShell": lambda: by_ifcopenshell(self.path, self.threads, entities),
            "ifclite": lambda: by_ifclite(self.path, entities),
        }
        for name, mesher in meshers.items():
            scenes: list[Open3D] = []

            def answer(mesher: Callable[[], Mesh] = mesher, scenes: list[Open3D] = scenes) -> None:
                mesh = mesher()
                arrays = (self.centred(mesh.vertices), mesh.triangles.astype("u4"))
                scenes.append(Open3D(*arrays, self.threads))

            theirs = seconds(answer)
            found = scenes[0].distance(self.centred(self.near[:CHECKED]))
            same = float((abs(found - expected) < 5 * CHORD_ERROR)[expected > 0].mean())
            yield self.row(f"ready {name}", 1, ours, f"{name} + Open3D", theirs, same)

    def scaling(self) -> Iterator[Row]:
        classify = partial(self.ours.classify, self.near, self.labels)
        expected = classify().copy()

        def time_with(threads: int) -> float:
            call("set_threads", threads)
            return seconds(classify, runs=1)

        # In turn, since a shared machine's speed drifts by more than this ratio's margin.
        turns = [(time_with(self.threads), time_with(1)) for _ in range(5)]
        together, alone = np.min(turns, axis=0).tolist()
        call("set_threads", self.threads)
        same = agreement(self.name, self.labels["distance"] == expected, 1)
        yield self.row("threads", self.count, together, "one thread", alone, same)
        copying = seconds(lambda: call("merely_copy", self.near, self.count, self.labels))
        yield self.row("limit", self.count, together, "a plain copy", copying, None)

    def building(self) -> Iterator[Row]:
        def build() -> float:
            scene = self.load()
            return seconds(scene.bounds, runs=1)

        theirs = seconds(lambda: Embree(*self.arrays, False))
        yield self.row("build", 1, min(build() for _ in range(3)), "Embree", theirs, None)

"""The peers that Python reaches. All take float32, measured from the middle of the model."""

from collections.abc import Callable

import fcpw
import numpy as np
import open3d
from native import Array
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


class Open3D:
    def __init__(self, vertices: Array, triangles: Array, threads: int) -> None:
        self.threads = threads
        self.scene = open3d.t.geometry.RaycastingScene(nthreads=threads)
        self.scene.add_triangles(tensor(vertices), tensor(triangles))
        self.distance(vertices[:1])  # The index is built on first use.

    def distance(self, points: Array) -> Array:
        return self.scene.compute_distance(tensor(points), self.threads).numpy()

    def signed_distance(self, points: Array) -> Array:
        return self.scene.compute_signed_distance(tensor(points), self.threads).numpy()

    def occupancy(self, points: Array) -> Array:
        return self.scene.compute_occupancy(tensor(points), self.threads).numpy() > 0

    def cast_rays(self, rays: Array) -> Array:
        return self.scene.cast_rays(tensor(rays), self.threads)["t_hit"].numpy()

    def closest_points(self, points: Array) -> Array:
        return self.scene.compute_closest_points(tensor(points), self.threads)["points"].numpy()


class Bodies:
    """Tells inside from outside by the mesh alone, whichever way its faces turn."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        sides = (triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())
        graph = coo_array((np.ones(triangles.size, bool), sides), (len(vertices),) * 2)
        body = connected_components(graph, directed=False)[1][triangles[:, 0]]
        ends = np.cumsum(np.bincount(body))
        self.scene = open3d.t.geometry.RaycastingScene()
        for own in np.split(triangles[np.argsort(body)], ends[:-1]):
            used, corners = np.unique(own, return_inverse=True)
            if len(used):
                numbers = corners.reshape(-1, 3).astype("u4")
                self.scene.add_triangles(tensor(vertices[used]), tensor(numbers))

    def sides(self, points: Array) -> tuple[Array, Array]:
        """Which points are surely inside a body, where six rays all cross it an odd number of
        times, and which are surely outside, where no body has more than two such rays."""
        odd = []
        for direction in np.random.default_rng(6).normal(size=(6, 3)).astype("f4"):
            rays = np.c_[points, np.tile(direction, (len(points), 1))]
            hits = self.scene.list_intersections(tensor(rays))
            ray, body = (hits[name].numpy().astype("i8") for name in ("ray_ids", "geometry_ids"))
            pairs, crossings = np.unique(body * len(points) + ray, return_counts=True)
            odd.append(pairs[crossings % 2 == 1])
        pairs, votes = np.unique(np.concatenate(odd), return_counts=True)
        most = np.zeros(len(points), int)
        np.maximum.at(most, pairs % len(points), votes)
        return most == 6, most <= 2


def tensor(array: Array) -> open3d.core.Tensor:
    return open3d.core.Tensor.from_numpy(array)


class Fcpw:
    """It always uses every core."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        self.scene = fcpw.scene_3D()
        self.scene.set_object_count(1)
        self.scene.set_object_vertices(np.asfortranarray(vertices), 0)
        self.scene.set_object_triangles(np.asfortranarray(triangles, "i4"), 0)
        self.scene.build(fcpw.aggregate_type.bvh_surface_area, True, False, False)

    def prepared(self, points: Array, batch: int) -> Callable[[], fcpw.interaction_3D_list]:
        """The query, with the change of layout that it needs left out of its time."""
        batches = [np.asfortranarray(points[i : i + batch]) for i in range(0, len(points), batch)]
        radii = np.full(batch, np.inf, "f4")
        found = fcpw.interaction_3D_list()

        def query() -> fcpw.interaction_3D_list:
            for some in batches:
                self.scene.find_closest_points(some, radii[: len(some)], found, False)
            return found

        return query

    def distance(self, points: Array) -> Array:
        return np.array([found.d for found in self.prepared(points, len(points))()])

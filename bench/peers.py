"""The peers that Python reaches. All take float32, measured from the middle of the model."""

from collections.abc import Callable

import fcpw
import numpy as np
import open3d
from native import Array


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

    def is_sure_of_occupancy(self, points: Array) -> Array:
        """It counts the crossings of one ray with all elements at once, which misleads where they
        overlap or are open. No crossing is proof, as is an odd number in both directions."""
        rays = [np.c_[points, np.full_like(points, sense)] for sense in (1, -1)]
        ahead, behind = (self.scene.count_intersections(tensor(r)).numpy() for r in rays)
        return (ahead == 0) | (ahead * behind % 2 == 1)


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

"""Two worker processes give what one process gives."""

import os
import signal
from pathlib import Path

import dask.array
import numpy as np
import pytest
from distributed import Client, LocalCluster

import ifcsdf
import ifcsdf.dask


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def text_of(report):
    report.write("report.json")
    return Path("report.json").read_text()


def labels_in_one_process(scene, points, **options):
    """In the same chunks, since a distance's last bits may depend on its batch."""
    parts = [scene.classify(chunk, **options) for chunk in points.reshape(-1, 25_000, 3)]
    return [np.concatenate(field) for field in zip(*parts, strict=True)]


def test_a_sample_of_an_array_is_aligned(client, pavilion, as_built_scan, monkeypatch):
    monkeypatch.setattr(ifcsdf.dask, "_ALIGNED_POINTS", 150_000)
    points = dask.array.from_array(as_built_scan, chunks=(50_000, 2)) + np.array([30, -8, 2])
    found = ifcsdf.dask.align(pavilion, points)
    np.testing.assert_allclose(found.matrix[:3, 3], [-30, 8, -2], atol=0.002)


def test_an_array_gives_the_same_labels_and_report(client, pavilion, as_built_scan):
    points = dask.array.from_array(as_built_scan, chunks=(25_000, 2))
    found = dask.compute(*ifcsdf.dask.classify(pavilion, points, max_distance=0.02))
    for lazy, eager in zip(
        found, labels_in_one_process(pavilion, as_built_scan, max_distance=0.02), strict=True
    ):
        np.testing.assert_array_equal(lazy, eager)
    assert text_of(ifcsdf.dask.report(pavilion, points, cell=0.2)) == text_of(
        pavilion.report(as_built_scan, cell=0.2)
    )


def test_each_worker_loads_the_scene_once(client):
    def count_loads():
        load, ifcsdf.loads = ifcsdf.Scene.__setstate__, 0

        def counted(scene, state):
            ifcsdf.loads += 1
            load(scene, state)

        ifcsdf.Scene.__setstate__ = counted

    client.run(count_loads)
    points = dask.array.ones((40_000, 3), chunks=(1000, 3))
    report = ifcsdf.dask.report(ifcsdf.Scene(ifcsdf.Sphere(1.7)), points)
    assert report.deviations().points == 40_000
    assert max(client.run(lambda: ifcsdf.loads).values()) == 1


def test_files_give_the_same_outputs_and_report(client, pavilion, as_built_scan):
    alone = ifcsdf.Report(pavilion)
    for i, part in enumerate(np.array_split(as_built_scan * 1000, 3)):
        np.save(f"{i}.npy", part)
        ifcsdf.classify_file(pavilion, f"{i}.npy", f"alone-{i}.ply", report=alone, units="mm")
    merged = ifcsdf.dask.classify_files(
        pavilion, [f"{i}.npy" for i in range(3)], [f"{i}.ply" for i in range(3)], units="mm"
    )
    assert text_of(merged) == text_of(alone)
    assert all(
        Path(f"{i}.ply").read_bytes() == Path(f"alone-{i}.ply").read_bytes() for i in range(3)
    )


def test_a_worker_that_is_killed_midway_changes_nothing(client, pavilion, as_built_scan, tmp_path):
    mark = tmp_path / "killed"

    def die_once(block, block_id=None):
        if block_id[0] == 6 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    points = dask.array.from_array(as_built_scan, chunks=(25_000, 3)).map_blocks(
        die_once, meta=np.empty((0, 3))
    )
    assert text_of(ifcsdf.dask.report(pavilion, points)) == text_of(pavilion.report(as_built_scan))
    assert mark.exists()
    mark.unlink()
    distance = ifcsdf.dask.classify(pavilion, points).distance.compute()
    np.testing.assert_array_equal(distance, labels_in_one_process(pavilion, as_built_scan)[0])
    assert mark.exists()


def test_workers_get_a_scene_as_it_was_changed(client, pavilion):
    scene = pavilion.subset("IfcColumn").moved('Name="Column A1"', (0, -1, 0))
    points = dask.array.from_array(np.array([[-6.1, -3.7, 1.5], [-6.1, -2.7, 1.5]]), chunks=(1, 3))
    distances = ifcsdf.dask.classify(scene, points).distance.compute()
    np.testing.assert_allclose(distances, [-0.16, 0.84], atol=1e-5)
    assert ifcsdf.dask.report(scene, points).clutter == 1

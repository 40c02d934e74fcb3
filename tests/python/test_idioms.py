"""The package as its users write it: ids, other arrays, data frames, notebooks and progress."""

import io
import pickle

import numpy as np
import pandas
import pytest
from PIL import Image

import ifcsdf
from support import AT_COLUMN, COLUMN_DISTANCES, PAVILION


def test_a_global_id_goes_wherever_an_index_does(pavilion):
    a, b = (pavilion.elements[i].id for i in pavilion.select("Name=/Column A[12]/"))
    assert pavilion.elements[a].name == "Column A1"
    assert pavilion.volume(a) == pytest.approx(np.pi * 0.16**2 * 3)
    assert pavilion.area(a) == pytest.approx(2 * np.pi * 0.16 * 3.16)
    assert pavilion.centroid(a) == pytest.approx(pavilion.bounds(a).mean(axis=0))
    assert pavilion.distance(a, b).distance == pytest.approx(1.38, abs=2e-5)
    with pytest.raises(ifcsdf.Error, match="no elements of the scene have the GlobalId 'x'"):
        pavilion.area("x")
    with pytest.raises(ifcsdf.Error, match="2 elements"):
        pavilion.extended(pavilion).area(a)


def test_each_ray_has_its_own_limit_and_radius(pavilion):
    ray = [-6.1, -9, 1.5], [0, 1, 0]
    hits = pavilion.raycast(*ray, max_distance=[[6], [7]], radius=[0, 0.1, 0.2])
    np.testing.assert_allclose(
        hits.distance, [[np.inf, np.inf, 5.94], [6.14, 6.04, 5.94]], atol=1e-4
    )
    limits = np.tile([6, 7.0], 70_001)  # More than one batch.
    np.testing.assert_array_equal(pavilion.occluded(*ray, max_distance=limits), limits > 6.14)
    assert pavilion.crossings(*ray, max_distance=[6, 6.2, 6.5]).ray.tolist() == [1, 2, 2]
    with pytest.raises(ValueError, match="radius must be zero or more"):
        pavilion.raycast(*ray, radius=[0, np.nan])
    assert pavilion.nearest(AT_COLUMN, max_distance=0.1).element[2] == ifcsdf.NO_ELEMENT


class Tensor:
    """An array that NumPy can read only through DLPack."""

    def __init__(self, array):
        self.__dlpack__, self.__dlpack_device__ = array.__dlpack__, array.__dlpack_device__


def test_an_array_may_come_through_dlpack(pavilion):
    assert pavilion.signed_distance(Tensor(AT_COLUMN)) == pytest.approx(COLUMN_DISTANCES, abs=1e-5)


def test_elements_and_results_make_data_frames(pavilion):
    assert (pandas.DataFrame(pavilion.elements).ifc_class == "IfcColumn").sum() == 8
    hits = pandas.DataFrame(pavilion.raycast([-6.1, -9, 1.5], [[[0, 1, 0], [0, 0, 1]]]).to_dict())
    assert list(hits) == ["distance", "element", "nx", "ny", "nz", "s", "t", "entering"]
    assert hits.ny.tolist() == pytest.approx([-1, 0])
    labels = pandas.DataFrame(pavilion.classify(AT_COLUMN).to_dict())
    assert labels.distance.tolist() == pytest.approx(COLUMN_DISTANCES, abs=1e-5)
    assert set(pandas.DataFrame(pavilion.clashes(touching=True, between="IfcColumn")).kind) >= {
        "touch"
    }


def test_reprs_are_short(pavilion, as_built_scan):
    report = pavilion.report(as_built_scan[:999])
    results = [
        pavilion.elements,
        pavilion.classify(as_built_scan[:999]),
        pavilion.picture(size=(30, 10)),
        pavilion.render(size=(30, 10)),
        pavilion.clashes(touching=True, between="IfcColumn"),
        pavilion.section(),
        pavilion.table(),
        report.findings(),
        report.inspection(),
    ]
    assert max(len(repr(result)) for result in results) < 1200
    assert "0.005" in repr(pavilion.classify(AT_COLUMN))


def test_pictures_show_in_a_notebook_and_stay_arrays(pavilion):
    image = pavilion.render(size=(40, 30))
    for shown in (image, pavilion.picture(size=(40, 30))):
        np.testing.assert_array_equal(
            Image.open(io.BytesIO(shown._repr_png_())).convert("RGB"), image
        )
    assert image[..., 0]._repr_png_() is None
    assert type(image / 2) is type(pickle.loads(pickle.dumps(image))) is np.ndarray
    assert isinstance(image.max(), np.uint8)


class Stop(Exception):
    pass


def stop(share):
    raise Stop


@pytest.mark.parametrize(
    "call",
    [
        lambda scene, **told: ifcsdf.load(PAVILION, **told),
        lambda scene, **told: scene.classify(AT_COLUMN, **told),
        lambda scene, **told: scene.raycast(AT_COLUMN, [0, 0, 1], **told),
        lambda scene, **told: scene.clashes(**told),
        lambda scene, **told: scene.table(measure=True, **told),
        lambda scene, **told: scene.render(size=(64, 64), **told),
        lambda scene, **told: scene.distance_grid(1, **told),
        lambda scene, **told: scene.subset("IfcColumn").level_set(cell=0.1, **told),
        lambda scene, **told: scene.report(AT_COLUMN, **told),
        lambda scene, **told: ifcsdf.classify_file(scene, "points.npy", **told),
    ],
)
def test_a_long_call_tells_its_progress_and_stops_if_that_raises(pavilion, call):
    np.save("points.npy", AT_COLUMN)
    shares = []
    call(pavilion, progress=shares.append)
    assert shares == sorted(shares) and 0 <= shares[0] and 0.5 < shares[-1] <= 1
    with pytest.raises(Stop):
        call(pavilion, progress=stop)

"""Point files against laspy, plyfile, NumPy and pye57."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

import laspy
import numpy as np
import plyfile
import pye57
import pytest
from laspy.vlrs.vlrlist import VLRList
from pye57 import libe57

import ifcsdf
from ifcsdf import _e57
from support import (
    AT_COLUMN,
    COLUMN_DISTANCES,
    PAVILION,
    PROGRAM,
    PYTHON_COMMAND,
    public_files,
    rows,
    run,
    xyz,
)


def random_las(point_format):
    version = (
        "1.1"
        if point_format < 2
        else "1.2"
        if point_format < 4
        else "1.3"
        if point_format < 6
        else "1.4"
    )
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.add_extra_dim(laspy.ExtraBytesParams("echo", "i2", scales=[0.5], offsets=[3]))
    header.scales, header.offsets = np.array([1e-3, 1e-4, 1e-2]), np.array([5e5, 9e6, 10])
    header.vlrs.append(laspy.VLR("site", 7, "a note", b"kept"))
    noise = bytearray(np.random.default_rng(point_format).bytes(50 * header.point_format.size))
    las = laspy.LasData(header, laspy.PackedPointRecord.from_buffer(noise, header.point_format))
    for name in ("gps_time", "return_point_wave_location", "x_t", "y_t", "z_t"):
        if name in las.point_format.dimension_names:
            las[name] = np.arange(50) / 4
    if version == "1.4":
        las.evlrs = VLRList([laspy.VLR("site", 8, "a long note", b"kept too")])
    return las


def records(las):
    ours = {("ifcsdf", 1), ("LASF_Spec", 4)}
    found = [record for record in [*las.vlrs, *(las.evlrs or [])] if record.user_id != "copc"]
    return [
        (r.user_id, r.record_id, r.record_data_bytes())
        for r in found
        if (r.user_id, r.record_id) not in ours
    ]


def check_against_laspy(path, command, output="out.las"):
    given = laspy.read(path)
    run("classify", PAVILION, path, "-o", "out.npy", command=command)
    table = np.load("out.npy")
    np.testing.assert_allclose(xyz(table), given.xyz, rtol=1e-15)
    for name in list(given.point_format.dimension_names)[3:]:
        if name in table.dtype.names or name in given.point_format.standard_dimension_names:
            np.testing.assert_array_equal(table[name], given[name])

    run("classify", PAVILION, path, "-o", output, command=command)
    written = laspy.read(output)
    size = given.point_format.size
    assert (
        written.points.array.view("u1").reshape(-1, size + 9)[:, :size].ravel()
        == given.points.array.view("u1")
    ).all()
    assert (written.header.version, records(written)) == (given.header.version, records(given))
    for name in ("distance", "element", "state"):
        np.testing.assert_array_equal(written[name], table[name])
    assert written.header.creation_date == given.header.creation_date


@pytest.mark.parametrize("point_format", range(11))
def test_every_las_point_format(point_format):
    random_las(point_format).write("in.las")
    check_against_laspy("in.las", PROGRAM)
    assert np.load("out.npy")["echo"] == pytest.approx(np.array(laspy.read("in.las").echo))


def test_las_1_0_with_its_mark_before_the_points_and_bytes_that_nothing_describes():
    given = random_las(1)
    given.write("in.las")
    data = bytearray(Path("in.las").read_bytes().replace(b"LASF_Spec", b"Someone\0\0"))
    start = int.from_bytes(data[96:100], "little")
    data[25], data[96:100], data[start:start] = 0, (start + 2).to_bytes(4, "little"), b"\xdd\xcc"
    Path("in.las").write_bytes(data)
    run("classify", PAVILION, "in.las", "-o", "out.las")
    written = laspy.read("out.las")
    assert (written.xyz == given.xyz).all()
    assert written.extra_bytes.tobytes() == given.points.array["echo"].tobytes()
    assert written.header.extra_vlr_bytes == b"\xdd\xcc"


@pytest.mark.parametrize("path", public_files("*.las", "*.laz"), ids=lambda path: path.name)
def test_public_las_and_laz_files(path):
    check_against_laspy(
        path, PROGRAM if path.suffix == ".las" else PYTHON_COMMAND, "out" + path.suffix
    )


@pytest.mark.parametrize("point_format", [3, 7])
def test_laz_through_the_python_command(point_format):
    random_las(point_format).write("in.laz")
    check_against_laspy("in.laz", PYTHON_COMMAND, "out.laz")
    assert laspy.read("out.laz").header.are_points_compressed
    assert "[laz]" in run("classify", PAVILION, "in.laz", status=1).stderr


@pytest.mark.parametrize("suffix", [".las", ".laz"])
def test_las_1_5(suffix):
    given = laspy.convert(random_las(7), file_version="1.5")
    given.header.gps_time_offset = 1400
    given.write("in" + suffix)
    check_against_laspy("in" + suffix, PYTHON_COMMAND, "out" + suffix)
    assert laspy.read("out" + suffix).header.gps_time_offset == 1400


def test_las_1_0_goes_to_laz_and_back():
    given = random_las(1)
    given.write("in.las")
    data = bytearray(Path("in.las").read_bytes())
    data[25] = 0
    Path("in.las").write_bytes(data)
    ifcsdf.classify_file(ifcsdf.Scene([]), "in.las", "out.laz")
    ifcsdf.classify_file(ifcsdf.Scene([]), "out.laz", "out.npy")
    assert (laspy.read("out.laz").xyz == given.xyz).all()
    np.testing.assert_allclose(xyz(np.load("out.npy")), given.xyz, rtol=1e-15)


@pytest.mark.parametrize("suffix", [".las", ".laz"])
@pytest.mark.parametrize("size", [1, 7, 8, 16, 24, 31, 32, 63, 255, 300])
def test_laspy_reads_labels_after_bytes_that_nothing_describes(pavilion, size, suffix):
    las = laspy.create(point_format=1, file_version="1.2")
    las.header.scales = np.full(3, 1e-3)
    las.x, las.y, las.z = AT_COLUMN[:1].T
    las.write("in.las")
    data = bytearray(Path("in.las").read_bytes()) + bytes(i % 256 for i in range(size))
    data[105:107] = (28 + size).to_bytes(2, "little")
    Path("in.las").write_bytes(data)
    ifcsdf.classify_file(pavilion, "in.las", "out" + suffix)
    written = laspy.read("out" + suffix)
    assert written.points.array.tobytes()[:-9] == data[-28 - size :]
    assert list(written.distance) == pytest.approx(COLUMN_DISTANCES[:1], abs=1e-5)


@pytest.mark.parametrize("suffix", [".las", ".laz"])
def test_units_in_a_record_after_the_points(pavilion, suffix):
    las = laspy.create(point_format=6)
    las.header.scales = np.full(3, 1e-6)
    las.x, las.y, las.z = (AT_COLUMN / [0.3048, 0.3048, 1]).T
    wkt = b'COMPD_CS["c",LOCAL_CS["l",UNIT["foot",0.3048]],VERT_CS["v",UNIT["metre",1]]]'
    las.evlrs = VLRList([laspy.VLR("LASF_Projection", 2112, "", wkt)])
    las.write("in" + suffix)
    ifcsdf.classify_file(pavilion, "in" + suffix, "out" + suffix)
    written = laspy.read("out" + suffix)
    assert (written.xyz == las.xyz).all()
    assert list(written.distance) == pytest.approx(COLUMN_DISTANCES, abs=1e-5)


def test_a_truncated_laz_file_is_an_error(pavilion):
    random_las(3).write("in.laz")
    Path("in.laz").write_bytes(Path("in.laz").read_bytes()[:-500])
    with pytest.raises(ifcsdf.Error, match="in.laz: .*truncated"):
        ifcsdf.classify_file(pavilion, "in.laz", "out.laz")
    assert os.listdir() == ["in.laz"]


@pytest.mark.parametrize("name", ["out.las", "out.laz"])
def test_las_from_text_has_labels_colours_and_a_table_of_elements(name):
    names = [f"{i} é, " + "x" * 100 for i in range(1000)]  # Too long for one record.
    scene = ifcsdf.Scene(
        [
            ifcsdf.Element(ifcsdf.Sphere(0.25).placed((i, 0, 0)), name=text)
            for i, text in enumerate(names)
        ]
    )
    Path("in.pts").write_text("2\n999 0 1.25 -100.5 255 1 0\nnan nan nan 1 2 3 4\n")
    ifcsdf.classify_file(scene, "in.pts", name)
    las = laspy.read(name)
    assert las.xyz[0] == pytest.approx([999, 0, 1.25])
    assert las.header.creation_date is None
    assert (las.distance[0], las.red[0], las.green[0], las.input_intensity[0]) == (
        1,
        65535,
        257,
        -100.5,
    )
    assert (list(las.element), list(las.state), list(las.withheld)) == ([999, -1], [0, 4], [0, 1])
    table = b"".join(record.record_data for record in las.vlrs.get_by_id("ifcsdf", [1]))
    assert [row["name"] for row in rows(table.decode())] == names


@pytest.mark.parametrize("encoding", [{"text": True}, {"byte_order": "<"}, {"byte_order": ">"}])
def test_ply_keeps_its_encoding_and_properties(encoding):
    vertices = np.zeros(3, [("x", "f8"), ("y", "f8"), ("z", "f4"), ("red", "u1"), ("label", "i2")])
    (vertices["x"], vertices["y"], vertices["z"]), vertices["red"], vertices["label"] = (
        AT_COLUMN.T,
        10,
        [-300, 0, 300],
    )
    plyfile.PlyData(
        [plyfile.PlyElement.describe(vertices, "vertex")], comments=["mine"], **encoding
    ).write("in.ply")
    run("classify", PAVILION, "in.ply", "-o", "out.ply")
    given, written = plyfile.PlyData.read("in.ply"), plyfile.PlyData.read("out.ply")
    assert (written.text, written.byte_order, written.comments[0]) == (
        given.text,
        given.byte_order,
        "mine",
    )
    for name in vertices.dtype.names:
        assert (written["vertex"][name] == vertices[name]).all()
    assert written["vertex"]["scalar_distance"] == pytest.approx(COLUMN_DISTANCES, abs=1e-5)
    start = f"ifcsdf element {written['vertex']['scalar_element'][0]},"
    assert next(unquote(line) for line in written.comments if line.startswith(start)).endswith(
        "IfcColumn,Column A1"
    )


def test_npy_has_its_table_beside_it():
    np.save("in.npy", AT_COLUMN.reshape(3, 1, 3))
    run("classify", PAVILION, "in.npy", "-o", "out.npy")
    labelled = np.load("out.npy")
    assert (xyz(labelled) == AT_COLUMN).all()
    assert rows(Path("out.elements.csv").read_text())[labelled["element"][0]]["name"] == "Column A1"


@pytest.mark.parametrize("path", public_files("*.e57"), ids=lambda path: path.name)
def test_public_e57_files(path):
    run("classify", PAVILION, path, "-o", "out.npy", command=PYTHON_COMMAND)
    with pye57.E57(str(path)) as file:

        def points(scan, posed):
            columns = file.read_scan(scan, ignore_missing_fields=True, transform=posed)
            return np.column_stack([columns[f"cartesian{axis}"] for axis in "XYZ"])

        scans = range(file.scan_count)
        expected = np.vstack([points(i, True)[points(i, False).any(axis=1)] for i in scans])
    np.testing.assert_allclose(xyz(np.load("out.npy")), expected, rtol=1e-15, atol=1e-12)


def add_spherical_scan(file, columns):
    """With the range as a scaled integer, which pye57's own writer cannot make."""
    image = file.image_file
    prototype = libe57.StructureNode(image)
    prototype.set("sphericalRange", libe57.ScaledIntegerNode(image, 0, 0, 100_000, 0.001, 0.0))
    prototype.set("sphericalAzimuth", libe57.FloatNode(image, 0.0))
    prototype.set("sphericalElevation", libe57.FloatNode(image, 0.0))
    points = libe57.CompressedVectorNode(image, prototype, libe57.VectorNode(image, True))
    scan = libe57.StructureNode(image)
    scan.set("points", points)
    file.data3d.append(scan)
    arrays, buffers = file.make_buffers(list(columns), 1)
    for name, value in columns.items():
        arrays[name][:] = value
    writer = points.writer(buffers)
    writer.write(1)
    writer.close()


def test_e57_scans_are_posed_once_and_lose_their_invalid_points(pavilion, monkeypatch):
    monkeypatch.setattr("ifcsdf._e57.CHUNK_POINTS", 2)
    given = {
        "cartesianX": [1.0, 2, 3],
        "cartesianY": [0.0] * 3,
        "cartesianZ": [0.5] * 3,
        "cartesianInvalidState": [0, 2, 0],
    }
    given |= {f"color{name}": [9, 8, 7] for name in ("Red", "Green", "Blue")}
    with pye57.E57("in.e57", mode="w") as file:
        quarter_turn = np.array([1, 0, 0, 1]) / np.sqrt(2)
        file.write_scan_raw(
            {k: np.array(v) for k, v in given.items()},
            rotation=quarter_turn,
            translation=np.array([10.0, 0, 0]),
        )
        add_spherical_scan(
            file,
            {
                "sphericalRange": 2.5,
                "sphericalAzimuth": np.pi / 2,
                "sphericalElevation": np.arcsin(0.6),
            },
        )
    with pytest.warns(ifcsdf.PointFileWarning, match="skipped 1 points"):
        ifcsdf.classify_file(pavilion, "in.e57", "out.npy")
    table = np.load("out.npy")
    np.testing.assert_allclose(xyz(table), [[10, 1, 0.5], [10, 3, 0.5], [0, 2, 1.5]], atol=1e-12)
    assert (table["scan"].tolist(), table["red"].tolist(), table["red"].dtype) == (
        [0, 0, 1],
        [9, 7, 0],
        "u1",
    )


def add_scan(file, colours=None, columns=None, **numbers):
    """Two points. `colours` is a field's node and values; `numbers` is a tree of the scan's."""
    image = file.image_file

    def structure(tree):
        node = libe57.StructureNode(image)
        for name, item in tree.items():
            is_tree = isinstance(item, dict)
            node.set(name, structure(item) if is_tree else libe57.FloatNode(image, float(item)))
        return node

    columns = {"cartesianX": [1, 0], "cartesianY": [0, 2], "cartesianZ": [0, 3], **(columns or {})}
    prototype = structure(dict.fromkeys(columns, 0))
    for name in _e57.COLOURS if colours else ():
        prototype.set(name, colours[0](image))
        columns[name] = colours[1]
    points = libe57.CompressedVectorNode(image, prototype, libe57.VectorNode(image, True))
    scan = structure(numbers)
    scan.set("points", points)
    file.data3d.append(scan)
    arrays = {name: np.array(values, float) for name, values in columns.items()}
    buffers = libe57.VectorSourceDestBuffer()
    for name, array in arrays.items():
        buffers.append(libe57.SourceDestBuffer(image, name, array, 2, True, True))
    writer = points.writer(buffers)
    writer.write(2)
    writer.close()


def test_e57_returns_at_the_scanner_itself_are_no_points(pavilion):
    pose = {"translation": {"x": 1, "y": 1, "z": 1}}
    with pye57.E57("in.e57", mode="w") as file:
        add_scan(file, columns={"cartesianX": [0, 0]}, pose=pose)
        add_spherical_scan(
            file, {"sphericalRange": 0, "sphericalAzimuth": 1, "sphericalElevation": 1}
        )
        add_scan(
            file,
            columns={"cartesianX": [-1, 0], "cartesianY": [-1, 2], "cartesianZ": [-1, 0]},
            pose=pose,
        )
    with pytest.warns(ifcsdf.PointFileWarning, match="skipped 2 points at 0 0 0"):
        ifcsdf.classify_file(pavilion, "in.e57", "out.npy")
    assert xyz(np.load("out.npy")).tolist() == [[1, 3, 4], [0, 0, 0], [1, 3, 1]]


def test_e57_intensities_fill_the_field_of_las_by_each_scans_limits(pavilion):
    with pye57.E57("in.e57", mode="w") as file:
        for low, high in ((0, 255), (-100, 100)):
            limits = {"intensityMinimum": low, "intensityMaximum": high}
            add_scan(
                file, columns={"intensity": [low + (high - low) / 5, high]}, intensityLimits=limits
            )
        add_scan(file, columns={"intensity": [0.2, 1]})
    ifcsdf.classify_file(pavilion, "in.e57", "out.las")
    assert list(laspy.read("out.las").intensity) == [13107, 65535] * 3


def test_e57_is_in_metres_on_a_map_in_millimetres():
    model = PAVILION.read_text().replace(
        "ENDSEC;\nEND-ISO",
        "#900000=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\nENDSEC;\nEND-ISO",
    )
    model = re.sub(r"(IFCPROJECTEDCRS\(.*,)[^,]*\);", r"\1#900000);", model)
    model = re.sub(r"(IFCMAPCONVERSION\(#\d+,#\d+),.*", r"\1,1000.,0.,0.,1.,0.,1000.);", model)
    Path("model.ifc").write_text(model)
    x, y, z = (AT_COLUMN[:2] + [1, 0, 0]).T
    with pye57.E57("in.e57", mode="w") as file:
        add_scan(file, columns={"cartesianX": x, "cartesianY": y, "cartesianZ": z})
    ifcsdf.classify_file(ifcsdf.load("model.ifc", textures=False), "in.e57", "out.npy", frame="map")
    np.testing.assert_allclose(np.load("out.npy")["distance"], COLUMN_DISTANCES[:2], atol=1e-5)


@pytest.mark.parametrize(("point_format", "name"), [(0, "in.las"), (3, "in.laz"), (6, "in.laz")])
def test_withheld_points_get_no_answer(pavilion, point_format, name):
    cloud = laspy.create(point_format=point_format)
    cloud.header.scales = [0.001] * 3
    cloud.x, cloud.y, cloud.z = AT_COLUMN.T
    cloud.withheld, cloud.synthetic, cloud.key_point = [0, 1, 0], [1, 0, 0], [0, 0, 1]
    cloud.write(name)
    with pytest.warns(ifcsdf.PointFileWarning, match="withheld"):
        ifcsdf.classify_file(pavilion, name, "out.las")
    labelled = laspy.read("out.las")
    np.testing.assert_allclose(labelled["distance"], [0.005, np.nan, 0.34], atol=1e-5)
    np.testing.assert_allclose(labelled.xyz, AT_COLUMN)


def test_e57_poses_are_read_by_name_and_give_the_stations(pavilion):
    quarter_turn = {"x": 0, "y": 0, "z": 1, "w": 1}
    with pye57.E57("in.e57", mode="w") as file:
        add_scan(file, pose={"translation": {"z": 1, "y": 20, "x": 300}, "rotation": quarter_turn})
        add_scan(file)
    # The warning shows that the core ends a chunk where the first scan ends.
    with pytest.warns(ifcsdf.PointFileWarning, match=r"first points.* at \(299.0, 20.5, 2.5\)"):
        ifcsdf.classify_file(pavilion, "in.e57", "out.npy")
    expected = [[300, 21, 1], [298, 20, 4], [1, 0, 0], [0, 2, 3]]
    np.testing.assert_allclose(xyz(np.load("out.npy")), expected, atol=1e-12)
    assert _e57.decode(Path("in.e57")).scans == [(2, [300, 20, 1], None), (2, [0, 0, 0], None)]

    with pye57.E57("merged.e57", mode="w") as file:
        add_scan(file)
    assert _e57.decode(Path("merged.e57")).scans == [(2, None, None)]


def integers(most):
    return lambda image: libe57.IntegerNode(image, 0, 0, most)


def reals(image):
    return libe57.FloatNode(image, 0.0)


@pytest.mark.parametrize(
    ("node", "full", "limit"),
    [
        (reals, 1, 1),
        (reals, 1, None),
        (reals, 255, None),
        (reals, 100, 100),
        (integers(255), 255, 255),
        (integers(1023), 1023, None),
        (integers(65535), 4095, 4095),
        (integers(65535), 65535, 255),
        (lambda image: libe57.ScaledIntegerNode(image, 0, 0, 1000, 0.001, 0.0), 1, None),
    ],
)
def test_e57_colours_are_stretched_from_their_limits(pavilion, node, full, limit):
    limits = {name + "Maximum": limit for name in _e57.COLOURS if limit}
    limits |= {name + "Minimum": 0 for name in _e57.COLOURS if limit}
    with pye57.E57("in.e57", mode="w") as file:
        add_scan(file, (node, [full, full // 3 if full > 1 else 0.333]), colorLimits=limits)
    ifcsdf.classify_file(pavilion, "in.e57", "out.las")
    ifcsdf.classify_file(pavilion, "in.e57", "out.ply")
    assert laspy.read("out.las").green / 65535 == pytest.approx([1, 1 / 3], abs=0.004)
    in_ply = plyfile.PlyData.read("out.ply")["vertex"]["green"]
    assert (in_ply.dtype, list(in_ply)) == ("u1", pytest.approx([255, 85], abs=1))


def test_map_coordinates(pavilion):
    turn = np.array([[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])
    on_map = AT_COLUMN @ turn.T + [500_000, 5_400_000, 250]
    np.save("map.npy", on_map)
    assert "--frame map" in run("classify", PAVILION, "map.npy").stderr
    assert (
        "map frame" in run("classify", PAVILION, "map.npy", "--frame", "map", "-o", "a.npy").stderr
    )
    ifcsdf.classify_file(pavilion, "map.npy", "b.npy", transform=np.linalg.inv(pavilion.to_map))
    for table in (np.load("a.npy"), np.load("b.npy")):
        assert (xyz(table) == on_map).all()
        assert table["distance"] == pytest.approx(COLUMN_DISTANCES, abs=1e-5)

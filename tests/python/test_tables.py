"""Keys as columns: in tables of elements, in labelled files, in clashes and in pictures."""

import io
import json
from pathlib import Path

import laspy
import numpy as np
import pandas
import plyfile
import pytest
from PIL import Image

import ifcsdf
from support import OFFICE, PAVILION, ROOT, rows, run

SERVICES = ROOT / "examples/pavilion-services.ifc"
# In the ground slab, a leaf of the partition, an upper wall, and far away.
POINTS = np.array([[1, 1, -0.1], [4.02, 1, 1], [1, 0.1, 4], [50, 50, 50]], float)
MATERIALS = ["Concrete", "Gypsum", "Brick", None]
WALLS = 2 * (8 + 4.6) * 0.2 * 2.8


def test_concrete_is_summed_by_storey():
    table = rows(run("info", OFFICE, "--include", "material=Concrete", "--by", "storey").stdout)
    assert [(row["storey"], row["count"]) for row in table] == [("Ground", "5"), ("First", "2")]
    assert [float(row["volume"]) for row in table] == pytest.approx([8 + WALLS, 16])


def test_python_gives_the_table_of_the_command():
    run("info", OFFICE, "-o", "command.csv", "--measure", "--field", "type")
    table = ifcsdf.load(OFFICE).table("type", measure=True)
    table.write("python.csv")
    assert Path("python.csv").read_text() == Path("command.csv").read_text()
    leaf = pandas.DataFrame(table).set_index("name").loc["First west leaf"]
    assert (leaf["type"], leaf["storey"]) == ("First drywall", "First")
    assert leaf["volume"] == pytest.approx(0.05 * (4.6 * 2.8 - 0.9 * 2.1))


def test_rooms_have_a_long_name_and_a_floor_area():
    room = rows(run("info", OFFICE, "--include", "IfcSpace", "-o", "-").stdout)[1]
    assert (room["name"], room["long_name"]) == ("0.2", "Meeting room")
    assert float(room["floor_area"]) == pytest.approx(3.7 * 4.6)
    words = ["info", OFFICE, "--include", "IfcSpace", "--json", "--field", "building"]
    room = json.loads(run(*words).stdout)["elements"][0]
    assert (room["long_name"], room["fields"]) == ("Office", {"building": "Office block"})
    sums = ifcsdf.load(OFFICE).rooms.table(by="LongName")
    assert sums["floor_area"] == pytest.approx([2 * 3.7 * 4.6, 2 * 3.8 * 4.6])


def test_a_value_stays_text_in_a_spreadsheet():
    Path("sly.ifc").write_text(OFFICE.read_text().replace("'Oak'", "'=1+1,\"x'"))
    assert "'=1+1,\"x" in [
        row["material"] for row in rows(run("info", "sly.ifc", "--by", "material").stdout)
    ]
    (row,) = rows(run("classify", "sly.ifc", "-", "--field", "material", input="4.02,2.5,1").stdout)
    assert row["material"] == "'=1+1,\"x"


def test_fields_come_after_the_columns_that_there_were():
    keys = ["--field", "material", "--field", "storey", "--field", "class"]
    text = run("classify", OFFICE, "-", "--rooms", *keys, input="x,y,z,note\n1,1,2.9,a").stdout
    assert text.splitlines()[0].endswith(
        "class,space,space_name,storey,note,material,element_storey"
    )
    assert text.splitlines()[1].endswith("Ground,a,Concrete,First")
    hits = rows(run("raycast", OFFICE, "-", *keys, input="1,2.5,1,1,0,0\n1,1,9,0,0,1").stdout)
    assert [(hit["material"], hit["storey"]) for hit in hits] == [("Oak", "Ground"), ("", "")]


def read_with_legend(path):
    if path.endswith(".npy"):
        return np.load(path)["material"], Path("out.legend.csv").read_text()
    if path.endswith(".ply"):
        ply = plyfile.PlyData.read(path)
        lines = [line[14:] for line in ply.comments if line.startswith("ifcsdf legend ")]
        return ply["vertex"]["scalar_material"], "\n".join(["field,code,value", *lines])
    las = laspy.read(path)
    records = [each.record_data for each in las.vlrs if each.user_id == "ifcsdf legend"]
    return las["material"], b"".join(records).decode()


@pytest.mark.parametrize("source", ["in.csv", "in.las"])
@pytest.mark.parametrize("output", ["out.npy", "out.ply", "out.las", "out.laz"])
def test_a_binary_file_carries_codes_and_their_legend(source, output):
    scene = ifcsdf.load(OFFICE)
    np.savetxt("in.csv", np.c_[POINTS, range(4)], delimiter=",", header="x,y,z,mark", comments="")
    ifcsdf.classify_file(scene, "in.csv", "in.las")
    ifcsdf.classify_file(scene, source, output, max_distance=1, fields=["type", "material"])
    codes, legend = read_with_legend(output)
    values = {int(row["code"]): row["value"] for row in rows(legend) if "material" in row["field"]}
    assert [{**values, -1: None}[code] for code in codes] == MATERIALS
    assert list(values.values()) == ["Brick", "Concrete", "Gypsum", "Oak"]


def test_a_simulated_scan_carries_a_key():
    run("scan", OFFICE, "-o", "s.csv", "--from", "2,2,4.5", "--points", 500, "--field", "material")
    table = pandas.read_csv("s.csv")
    assert set(table[table.z.between(3.01, 5.79) & (table.x < 3.9)].material) == {"Brick"}


def test_clashes_gain_a_column_for_each_side():
    words = ["clash", PAVILION, SERVICES, "--between", "IfcPipeSegment", "--field", "storey"]
    (row,) = rows(run(*words).stdout)
    assert list(row.items())[-2:] == [("a_storey", "Ground"), ("b_storey", "Ground")]
    scene = ifcsdf.load([PAVILION, SERVICES])
    scene.write_clashes(scene.clashes(between="IfcPipeSegment"), "a.json", fields="building")
    (clash,) = json.loads(Path("a.json").read_text())["clashes"]
    assert clash["a"]["fields"] == {"building": "Garden pavilion"}


@pytest.mark.parametrize("key", ["material", "Pset_WallCommon.FireRating"])
def test_a_picture_is_coloured_by_a_key(key):
    scene = ifcsdf.load(OFFICE)
    options = {"size": (400, 300), "view": "front", "shading": "flat"}
    picture = scene.picture(colour_by=key, **options)
    south = [scene.select(f'Name="{storey} south wall"')[0] for storey in ("Ground", "First")]
    lower, upper = (np.median(picture.colour[picture.element == i], axis=0) for i in south)
    assert (lower == upper).all() == (key != "material")
    run(
        "render",
        OFFICE,
        "-o",
        "a.png",
        "--colour-by",
        key,
        "--size",
        "400x300",
        "--view",
        "front",
        "--shading",
        "flat",
    )
    np.testing.assert_array_equal(Image.open("a.png").convert("RGBA"), picture.colour)


def test_info_stays_short_and_names_only_the_file_at_fault():
    records = "".join(
        f"#{9000 + i}=IFCWALL('w{i}',$,$,$,$,$,#{80000 + i},$,$);\n" for i in range(300)
    )
    Path("bad.ifc").write_text(OFFICE.read_text().replace("ENDSEC;\nEND", records + "ENDSEC;\nEND"))
    done = run("info", PAVILION, "bad.ifc", SERVICES)
    assert len(done.stdout.splitlines()) < 70
    assert "300  attribute N refers to #N, which is not in the file" in done.stdout
    assert "warning: bad.ifc: of " in done.stderr and "pavilion" not in done.stderr
    table = pandas.read_csv(io.StringIO(run("info", "bad.ifc", "-o", "-").stdout))
    assert table.problems.count() == 300


def test_a_file_is_placed_by_a_matrix():
    matrix = np.array([[0, -1, 0, 30], [1, 0, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1]], float)
    np.savetxt("pose.txt", matrix)
    words = ["classify", PAVILION, OFFICE, "-", "--place", "office.ifc=pose.txt", "--rooms"]
    (row,) = rows(run(*words, input="29,1,1.5").stdout)
    assert (float(row["distance"]), row["space_name"]) == (pytest.approx(0.5), "0.1")
    for key in (1, OFFICE, "office.ifc"):
        scene = ifcsdf.load([PAVILION, OFFICE], place={key: matrix})
        assert scene.signed_distance([29, 1, 1.5]) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--by", "colour"], '--by: "colour" is no key'),
        (["--by", "type", "--field", "name"], "--field: give either it or --by"),
        (["--by", "type", "--json"], "--json: the table needs a file of its own"),
        (["-o", "a.xlsx"], "must end in .csv"),
        (["--place", "pose.txt"], "is not a model and a matrix"),
    ],
)
def test_wrong_usage_is_named(words, message):
    assert message in run("info", OFFICE, *words, status=2).stderr

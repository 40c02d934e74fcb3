"""The program, as a user runs it."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support import (
    AS_BUILT,
    AT_COLUMN,
    COLUMN_DISTANCES,
    PAVILION,
    PROGRAM,
    PYTHON_COMMAND,
    STATIONS,
    rows,
    run,
)


@pytest.mark.parametrize("command", [PROGRAM, PYTHON_COMMAND])
def test_classify_writes_a_row_for_each_point(command):
    np.savetxt("points.xyz", [*AT_COLUMN, [np.nan, 0, 0], [0, 0, 50]])
    done = run("classify", PAVILION, "points.xyz", "--max-distance=1", command=command)
    found = rows(done.stdout)
    assert list(found[0]) == ["x", "y", "z", "distance", "state", "element", "class"]
    assert [row["state"] for row in found] == ["on", "inside", "outside", "invalid", "far"]
    assert [float(row["distance"]) for row in found[:3]] == pytest.approx(
        COLUMN_DISTANCES, abs=1e-5
    )
    assert [row["class"] for row in found] == ["IfcColumn"] * 3 + [""] * 2
    assert found[4]["distance"] == found[4]["element"] == ""
    assert "5 points" in done.stderr


def test_raycast_reads_standard_input_and_keeps_rows_with_no_answer():
    rays = "-6.1,-9,1.5,0,2,0\n0,0,0,0,0,0\n0,0,50,0,0,1\n"
    hit, no_ray, miss = rows(run("raycast", PAVILION, "-", input=rays).stdout)
    assert [float(hit[name]) for name in ("distance", "y", "ny")] == pytest.approx(
        [6.14, -2.86, -1]
    )
    assert set(no_ray.values()) == set(miss.values()) == {""}
    run("raycast", PAVILION, "-", "-o", "hits.npy", input=rays)
    assert np.load("hits.npy")["distance"] == pytest.approx([6.14, np.nan, np.nan], nan_ok=True)


def test_info_gives_tight_boxes():
    info = json.loads(run("info", PAVILION, "--json", "--include", "ifccolumn").stdout)
    assert (info["schema"], info["length_unit"], len(info["elements"])) == ("IFC4", 1, 8)
    first = info["elements"][0]
    assert (first["name"], first["status"], first["problems"]) == ("Column A1", "exact", [])
    assert first["min"] + first["max"] == pytest.approx([-6.26, -2.86, 0, -5.94, -2.54, 3])


def test_a_broken_element_is_counted_and_its_name_cannot_command_the_terminal():
    text = (
        PAVILION.read_text()
        .replace("'Globe'", r"'\X\1B[2J\X\9B1m'")
        .replace("IFCSPHERE(", "IFCNOTHING(")
    )
    Path("broken.ifc").write_text(text)
    done = run("info", "broken.ifc")
    assert "skipped" in done.stderr
    assert "[2J" in done.stdout
    assert not {"\x1b", "\x9b"} & set(
        done.stdout + done.stderr + run("info", "broken.ifc", "--json").stdout
    )
    Path("ids.ifc").write_text(re.sub(r"=IFC(\w+)\('", r"=IFC\1('\\X\\1B\\X\\9B", text))
    labels = run("classify", "ids.ifc", "-", input="0 0 0").stdout
    assert rows(labels)[0]["element"].startswith("??")
    assert "--strict" in run("scan", "broken.ifc", "-o", "a.ply", "--strict", status=1).stderr
    assert not Path("a.ply").exists()


@pytest.mark.parametrize("content", [None, "", "x,y,z\n"])
def test_a_bad_model_gets_one_line_that_names_it(content):
    if content is not None:
        Path("house.ifc").write_text(content)
    lines = run("info", "house.ifc", status=1).stderr.splitlines()
    assert len(lines) == 1
    assert "house.ifc" in lines[0]


@pytest.mark.parametrize(
    "words",
    [
        "render -o a.png --size 0x10",
        "render -o a.png --size 100000x100000",
        "render -o a.png --background #12345",
        "render -o a.png --fov 180",
        "render -o a.png --eye 1,2",
        "render -o a.png --eye 1,2,3 --target 1,2,3",
        "render -o a.png --eye 0,0,9 --target 0,0,0 --up 0,0,1",
        "render -o a.png --fov 40 --ortho 5",
        "render -o a.png --section storey:Attic",
        "render -o a.png --samples nan",
        "render -o a.png --eye 5,5,5 --view top",
        "render -o a.png --eye 1e13,0,0",
        "render -o a.png --texture-size 2",
        "classify a.csv --cell 1",
        "classify a.csv --separator :",
        "classify a.elements.csv --output a.npy",
        "classify a.csv -o b.npy --report b.elements.csv",
        "render -o a.png --depth a.jpg",
        "render -o a.png --ids a.png",
        "render --output a.jpg",
        "slice -o a.png --plane 0,0,0:0,0,0",
        "classify a.csv --tolerance -1",
        "classify a.csv --units furlong",
        "classify a.csv --report a.csv",
        "classify a.csv --output a.e57",
        "raycast a.csv --method guess",
        "scan -o a.las --points 0",
        "info --threads 0",
        "info --unknown",
    ],
)
def test_nonsense_is_refused_with_the_name_of_the_option(words):
    name, *options = words.split()
    last_option = [word for word in options if word.startswith("--")][-1]
    assert last_option in run(name, PAVILION, *options, status=2).stderr
    assert not os.listdir()


@pytest.mark.parametrize("name", ["", "info", "classify", "raycast", "render", "slice", "scan"])
def test_help_has_examples(name):
    assert f"Examples:\n  ifcsdf {name}" in run(*name.split(), "--help").stdout


@pytest.mark.parametrize("depth_file", ["depth.npy", "depth.pfm"])
def test_render_writes_depth_normals_and_ids_of_one_camera(depth_file):
    camera = (
        "--size 41x31 --eye -6.1,-5,2.9 --target -6.1,0,2.9 --ortho 3.1 --background transparent"
    )
    run(
        "render",
        PAVILION,
        "-o",
        "a.png",
        "--include",
        "IfcColumn",
        *camera.split(),
        "--depth",
        depth_file,
        "--normals",
        "n.png",
        "--ids",
        "i.png",
    )
    depth = np.load(depth_file) if depth_file.endswith(".npy") else np.array(Image.open(depth_file))
    assert depth[15, 20] == pytest.approx(2.14, abs=1e-3)
    assert (depth[0, 20], np.isfinite(depth[30, 20])) == (np.inf, True)
    assert Image.open("a.png").getpixel((20, 0))[3] == 0
    assert Image.open("n.png").getpixel((20, 15)) == pytest.approx((127.5, 0, 127.5), abs=1)
    legend = {row["colour"]: row["name"] for row in rows(Path("i.legend.csv").read_text())}
    assert legend["#" + bytes(Image.open("i.png").getpixel((20, 15))).hex()] == "Column A1"


def test_a_texture_for_a_class_covers_its_subtypes_and_wins_over_one_for_all():
    Image.new("RGB", (2, 2), "red").save("red.png")
    Image.new("RGB", (2, 2), "blue").save("blue.png")
    for ifc_class, channel in (("IfcElement", 0), ("IfcWall", 2)):
        camera = (
            "--size 3x3 --eye -6.1,-5,1.5 --target -6.1,0,1.5 --ortho 0.1 --shading flat".split()
        )
        run(
            "render",
            PAVILION,
            "-o",
            "a.png",
            *camera,
            "--texture",
            f"{ifc_class}=red.png",
            "--texture",
            "blue.png",
        )
        assert np.flatnonzero(Image.open("a.png").getpixel((1, 1))).tolist() == [channel]


def test_a_storey_is_cut_above_its_floor():
    run("slice", PAVILION, "-o", "a.png", "--size", "320x240", "--plane", "storey:ground")
    run("slice", PAVILION, "-o", "b.png", "--size", "320x240", "--plane", "z=1.2")
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()


def test_the_story_of_a_moved_and_a_missing_column():
    stations = [f"--from={x},{y},{z}" for x, y, z in STATIONS]
    run("scan", AS_BUILT, "-o", "scan.las", *stations, "--points", "3e5", "--noise", 0.001)
    for threads in (1, 4):
        reports = ("--report", f"{threads}.json", "--report", "report.csv")
        done = run(
            "classify", PAVILION, "scan.las", "-o", f"{threads}.las", *reports, "--threads", threads
        )
    assert Path("1.json").read_bytes() == Path("4.json").read_bytes()
    assert Path("1.las").read_bytes() == Path("4.las").read_bytes()
    for elements in (
        json.loads(Path("1.json").read_text())["elements"],
        rows(Path("report.csv").read_text()),
    ):
        amiss = {row["name"]: row for row in elements if row["verdict"] != "within tolerance"}
        assert {name: row["verdict"] for name, row in amiss.items()} == {
            "Column A2": "out of tolerance",
            "Column B4": "no data",
        }
        assert float(amiss["Column A2"]["p95"]) == pytest.approx(0.03, abs=0.002)
    assert "Column A2" in done.stderr


@pytest.mark.parametrize(("options", "shown"), [([], True), (["--quiet"], False)])
def test_progress_shows_on_a_terminal(options, shown):
    np.save("points.npy", AT_COLUMN)
    screen, terminal = pty.openpty()
    subprocess.run(
        [*PROGRAM, "classify", PAVILION, "points.npy", "-o", "a.csv", *options],
        stderr=terminal,
        check=True,
    )
    os.write(terminal, b"end")
    text = b""
    while not text.endswith(b"end"):
        text += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert (b"Classifying [###" in text) == shown
    assert "[#" not in run("classify", PAVILION, "points.npy").stderr


def test_each_ray_takes_its_limit_and_radius_from_a_column():
    rays = "ox,oy,oz,dx,dy,dz,reach,r\n" + "".join(
        f"-6.1,-9,1.5,0,1,0,{own}\n" for own in ("6,0", "7,0", "6,0.2")
    )
    words = ["raycast", PAVILION, "-", "--max-distance", "column:reach", "--radius", "column:r"]
    miss, hit, ball = rows(run(*words, input=rays).stdout)
    assert (miss["distance"], float(hit["distance"])) == ("", pytest.approx(6.14))
    assert [float(ball["distance"]), float(ball["y"])] == pytest.approx([5.94, -2.86], abs=1e-4)
    failed = run(*words, input=rays + "0,0,0,0,0,1,-1,0\n", status=1)
    assert 'ray 4: its "reach" is not a length of at least 0' in failed.stderr
    assert 'no column "r"' in run(*words, input=rays.replace(",r\n", ",s\n"), status=1).stderr

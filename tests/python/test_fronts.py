"""Python offers what the command does, and stands on the public C++ API alone."""

import ast
import graphlib
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import ifcsdf
from support import PAVILION, ROOT, run


def pixels(path):
    return np.array(Image.open(path).convert("RGBA"))


@pytest.mark.parametrize(
    ("name", "word"),
    [
        *(("view", view) for view in ("ISO", "top", "bottom", "front", "back", "left", "right")),
        *(("shading", shading) for shading in ("lit", "Sun", "flat")),
        *(("background", colour) for colour in ("#10A0ff", "10a0ff80", "Transparent")),
        *(("section", plane) for plane in ("x=+1.", "Y= -.5e0", "z=1.2", "STOREY:ground")),
        ("section", "0, 1,2:1,-2,3"),
    ],
)
def test_a_word_draws_the_same_picture_in_both(pavilion, name, word):
    run("render", PAVILION, "-o", "a.png", "--size=32x24", f"--{name}={word}")
    assert (pavilion.picture(size=(32, 24), **{name: word}).colour == pixels("a.png")).all()


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("view", "above"),
        ("method", "guess"),
        *(("background", colour) for colour in ("red", "#12345", "#-00000", "##123456")),
        *(("section", plane) for plane in ("z=", "z=1_0", "z=inf", "w=1", "storey:Attic")),
        *(("section", plane) for plane in ("0,0,0:0,0,0", "0,0:0,0,1", "0,0,0:1e200,0,0")),
    ],
)
def test_a_bad_word_gets_the_same_message_in_both(pavilion, name, word):
    said = run("render", PAVILION, "-o", "a.png", f"--{name}={word}", status=2).stderr
    with pytest.raises(ifcsdf.Error) as raised:
        pavilion.render(**{name: word})
    assert said == f"ifcsdf: --{raised.value}\n"


@pytest.mark.filterwarnings("ignore::ifcsdf.PointFileWarning")
@pytest.mark.parametrize("units", ["m", "cm", "MM", "km", "in", "ft", "us-ft", 0.5])
def test_a_file_is_read_alike_in_both(pavilion, units):
    Path("in.txt").write_text("100,5;2;3\n")
    words = {"units": units, "separator": "Semicolon", "decimal": ","}
    ifcsdf.classify_file(pavilion, "in.txt", "out.csv", **words)
    printed = run("classify", PAVILION, "in.txt", *(f"--{k}={v}" for k, v in words.items())).stdout
    assert Path("out.csv").read_text() == printed


def test_a_texture_for_a_class_wins_over_one_for_all():
    for name in ("red", "blue"):
        Image.new("RGB", (2, 2), name).save(f"{name}.png")
    block = ifcsdf.Block((1, 1, 1))
    scene = ifcsdf.Scene([ifcsdf.Element(block, ifc_class="IfcWall"), block.placed((1, 0, 0))])
    textures = {"IfcWall": "red.png", "": "blue.png"}
    image = scene.render(size=(16, 8), view="top", shading="flat", texture=textures)
    assert image[4, [4, 12]].tolist() == [[255, 0, 0], [0, 0, 255]]


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
def test_a_thread_limit_keeps_workers_from_starting():
    script = """
import os, numpy, ifcsdf
def threads_after_a_query():
    ifcsdf.Scene(ifcsdf.Sphere(1)).contains(numpy.random.rand(500_000, 3))
    return len(os.listdir("/proc/self/task"))
at_first = len(os.listdir("/proc/self/task"))
assert ifcsdf.set_thread_limit(1) is None
assert threads_after_a_query() == at_first
assert ifcsdf.set_thread_limit(None) == 1
assert threads_after_a_query() > at_first
ifcsdf.set_thread_limit(numpy.int64(10**9))
threads_after_a_query()
"""
    run("-c", script, command=[sys.executable])
    with pytest.raises(ValueError, match="at least 1"):
        ifcsdf.set_thread_limit(0)
    with pytest.raises(TypeError):
        ifcsdf.set_thread_limit(1.5)


def test_the_bindings_include_one_internal_header():
    sources = [*ROOT.glob("src/python/*.cpp"), *ROOT.glob("src/python/*.h")]
    pattern = re.compile(r'#include "(?!ifcsdf/|python/)(.*)"')
    assert [name for path in sources for name in pattern.findall(path.read_text())] == [
        "cli/command.h"
    ]


def test_no_modules_import_each_other():
    imports = {
        path.stem: [
            node.module or alias.name
            for node in ast.walk(ast.parse(path.read_text()))
            if isinstance(node, ast.ImportFrom) and node.level == 1
            for alias in node.names
        ]
        for path in ROOT.glob("src/python/ifcsdf/*.py")
    }
    graphlib.TopologicalSorter(imports).prepare()

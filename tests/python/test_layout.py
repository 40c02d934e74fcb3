"""The check that holds the includes of `src` to its layout."""

import sys
from pathlib import Path

import pytest

from support import ROOT, run

CHECK = [sys.executable, ROOT / "scripts/check_layout.py"]


def tree_with(files):
    for name, text in {"base/tolerances.h": "", **files}.items():
        path = Path("src", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return "."


@pytest.mark.parametrize(
    ("file", "header", "fault"),
    [
        ("scan/a.cpp", "inspect/analysis.h", "belongs to inspect, which is not below scan"),
        ("align/a.h", "ifcsdf/point_file.h", "belongs to job, which is not below align"),
        ("render/a.cpp", "points/chunk.h", "belongs to points, which is not below render"),
        ("inspect/a.cpp", "scene/rays/ray_kernels.h", "is no part of the interface of scene"),
        ("job/a.cpp", "ifcsdf/new.h", "has no folder"),
        ("scan/a.cpp", "../job/frame.h", "names its path from elsewhere"),
    ],
)
def test_an_include_against_the_layout_is_named(file, header, fault):
    tree = tree_with({file: f'#include "base/text.h"\n#include "{header}"\n'})
    found = run(tree, status=1, command=CHECK).stdout.splitlines()
    assert len(found) == 1
    assert found[0].startswith(f"src/{file}:2: {header} {fault}")


def test_the_interface_of_scene_may_not_bring_in_its_index():
    files = {
        "render/a.cpp": '#include "scene/packet_queries.h"\n',
        "scene/packet_queries.h": '#include "scene/rays/ray_kernels.h"\n',
    }
    run(tree_with(files), command=CHECK)
    tree = tree_with({"scene/rays/ray_kernels.h": '#include "scene/index/scene_index.h"\n'})
    assert "brings in the scene's index" in run(tree, status=1, command=CHECK).stdout


def test_a_shared_tolerance_serves_two_files():
    files = {"base/tolerances.h": "constexpr double gap = 1;", "solid/a.cpp": "tolerance::gap"}
    assert "gap is not shared" in run(tree_with(files), status=1, command=CHECK).stdout
    run(tree_with({"field/b.cpp": "tolerance::gap"}), command=CHECK)

"""Runs each page's code samples from top to bottom, in a folder with a copy of examples/.

A sample that installs or builds is left out by a comment `<!-- not run: REASON -->` above it.
"""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from support import BUILD, ROOT

FENCE = re.compile(
    r"(<!-- not run: [^\n]+ -->\s*)?^( *)```(\w*)\n(.*?)^\2```", re.MULTILINE | re.DOTALL
)
NOT_CODE = {"text", "json", "csv", "cmake", "mermaid"}
PREAMBLE = (
    "#include <ifcsdf/ifcsdf.h>\n#include <iostream>\n#include <vector>\nusing namespace ifcsdf;\n"
)
LIBRARIES = ["-lifcsdf", "-lfmt", "-lhwy", "-lre2", "-ltbb", "-lutf8proc", "-lzip", "-lz"]


def samples(page):
    fences = FENCE.findall(page.read_text())
    return [
        (tag, textwrap.dedent(code))
        for skipped, _, tag, code in fences
        if not skipped and tag not in NOT_CODE
    ]


def succeed(*command):
    path = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PATH": path})
    assert done.returncode == 0, f"{command}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}"


def run_cpp(code):
    Path("sample.cpp").write_text(
        code if "main(" in code else f"{PREAMBLE}int main() {{\n{code}}}\n"
    )
    compiler = os.environ.get("CXX", "c++")
    succeed(
        compiler,
        "-std=c++20",
        f"-I{ROOT}/include",
        "sample.cpp",
        f"-L{BUILD}",
        *LIBRARIES,
        "-o",
        "sample",
    )
    succeed("./sample")


PAGES = [
    page for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))] if samples(page)
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_samples_run(page):
    shutil.copytree(ROOT / "examples", "examples")
    Path("docs/images").mkdir(parents=True)
    Path("build").mkdir()
    Path("build/release").symlink_to(BUILD)
    script = ""
    for tag, code in samples(page):
        assert tag in ("sh", "python", "cpp"), f"tag this block as code or as text:\n{code}"
        if tag == "sh":
            succeed("bash", "-euo", "pipefail", "-c", code)
        elif tag == "cpp":
            run_cpp(code)
        else:
            script += code
    if script:
        succeed(sys.executable, "-W", "error::UserWarning:__main__", "-c", script)

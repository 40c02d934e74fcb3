"""An output appears whole or not at all, and harms nothing."""

import os
import resource
import shutil
import signal
import subprocess
import threading
from pathlib import Path

import laspy
import pytest

import ifcsdf
from support import PAVILION, PROGRAM, PYTHON_COMMAND, rows, run


@pytest.fixture
def scan():
    run("scan", PAVILION, "-o", "scan.las", "--points", 50_000)
    return Path("scan.las").read_bytes()


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_labels_may_replace_their_points(scan):
    before = laspy.read("scan.las")
    run("classify", PAVILION, "scan.las", "-o", "scan.las")
    after = laspy.read("scan.las")
    assert (after.xyz == before.xyz).all()
    assert (after.input_element == before.element).all()
    assert os.listdir() == ["scan.las"]


def test_the_table_beside_an_npy_file_does_not_replace_the_input():
    Path("a.elements.csv").write_text("1,2,3\n")
    with pytest.raises(ifcsdf.Error, match="a.elements.csv"):
        ifcsdf.classify_file(ifcsdf.Scene(ifcsdf.Sphere(1)), "a.elements.csv", "a.npy")
    assert folder() == {"a.elements.csv": b"1,2,3\n"}


@pytest.mark.parametrize(("separator", "decimal"), [(";", ","), ("semicolon", "comma")])
def test_marks_may_be_given_by_name_or_as_themselves(separator, decimal):
    Path("a.txt").write_text("0;0;1,200\n")
    done = run("classify", PAVILION, "a.txt", "--separator", separator, "--decimal", decimal)
    assert float(rows(done.stdout)[0]["z"]) == 1.2
    ball = ifcsdf.Scene(ifcsdf.Sphere(1.2))
    counts = ifcsdf.classify_file(ball, "a.txt", separator=separator, decimal=decimal)
    assert counts[ifcsdf.State.ON] == 1


@pytest.mark.parametrize("output", ["scan.las", "new.ply", "new.npy"])
def test_a_truncated_input_changes_nothing(scan, output):
    Path("scan.las").write_bytes(scan[:-100])
    before = folder()
    assert (
        "truncated"
        in run(
            "classify", PAVILION, "scan.las", "-o", output, "--report", "r.json", status=1
        ).stderr
    )
    assert folder() == before


@pytest.mark.parametrize(
    ("command", "output"),
    [(PROGRAM, "scan.las"), (PROGRAM, "new.csv"), (PYTHON_COMMAND, "new.laz")],
)
def test_a_write_that_fails_midway_changes_nothing(scan, command, output):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    done = run(
        "classify", PAVILION, "scan.las", "-o", output, status=1, command=command, preexec_fn=limit
    )
    assert f"{output}: cannot write: File too large" in done.stderr
    assert folder() == {"scan.las": scan}


def test_a_full_device_is_an_error(scan):
    assert (
        "No space left" in run("classify", PAVILION, "scan.las", "-o", "/dev/full", status=1).stderr
    )


@pytest.mark.parametrize("command", [PROGRAM, PYTHON_COMMAND])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_changes_nothing(scan, command, number):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    words = [*command, "classify", PAVILION, "-", "-o", "scan.las", "--report", "r.json"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, preexec_fn=hear_ctrl_c) as process:
        # A pipe holds little, so once this returns the outputs are open and points are being read.
        process.stdin.write(scan[:-100])
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait() == -number
    assert folder() == {"scan.las": scan}


def test_an_output_never_destroys_what_it_does_not_hold():
    shutil.copy(PAVILION, "model")
    Path("rays.csv").write_text("0,0,9,0,0,-1\n")
    os.symlink("model", "link.csv")
    before = folder()
    assert "the model" in run("scan", "model", "-o", "link.csv", status=2).stderr
    assert (
        "would lose the rays"
        in run("raycast", "model", "rays.csv", "-o", "rays.csv", status=1).stderr
    )
    assert folder() == before


def test_a_pipe_is_written_and_not_replaced(scan):
    os.mkfifo("pipe.csv")
    received = []
    reader = threading.Thread(
        target=lambda: received.append(Path("pipe.csv").read_text()), daemon=True
    )
    reader.start()
    run("classify", PAVILION, "scan.las", "-o", "pipe.csv")
    reader.join()
    assert len(rows(received[0])) == 50_000
    assert Path("pipe.csv").is_fifo()

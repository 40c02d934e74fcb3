"""The package in programs that fork, that end with threads at work, and that are interrupted."""

import os
import signal
import subprocess
import sys
import textwrap

import laspy
import numpy as np
import pytest

import ifcsdf
from ifcsdf import _laz
from support import PAVILION, PYTHON_COMMAND, run

PRELUDE = f"""
import multiprocessing, os, signal, threading, time
import numpy as np
import ifcsdf

scene = ifcsdf.load({str(PAVILION)!r})
points = np.random.default_rng(0).uniform(-5, 5, (30_000, 3))
expected = scene.signed_distance(points).sum()

def fork_and_query(needs_threads=True):
    child = os.fork()
    if child == 0:
        signal.alarm(60)
        same = scene.signed_distance(points).sum() == expected
        is_parallel = len(os.listdir("/proc/self/task")) > 1 or len(os.sched_getaffinity(0)) == 1
        os._exit(0 if same and (is_parallel or not needs_threads) else 1)
    return os.waitpid(child, 0)[1]
"""


def output_of(program):
    """A program that hangs is ended with all of its children."""
    words = [sys.executable, "-W", "ignore", "-c", PRELUDE + textwrap.dedent(program)]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            out, errors = process.communicate(timeout=200)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert (process.returncode, errors) == (0, "")
    return out.strip()


@pytest.fixture
def scan_laz():
    las = laspy.LasData(laspy.LasHeader(point_format=0))
    las.x, las.y, las.z = np.random.default_rng(1).uniform(-5, 5, (3, 160_000))
    las.write("scan.laz")
    return las


def test_a_child_that_is_forked_just_after_a_query_has_threads_of_its_own():
    program = """
        statuses = set()
        for _ in range(150):
            scene.signed_distance(points[:5000])
            statuses.add(fork_and_query())
        print(statuses)
    """
    assert output_of(program) == "{0}"


def test_a_fork_waits_for_the_queries_of_other_threads():
    program = """
        stop = threading.Event()

        def busy():
            while not stop.is_set():
                assert scene.signed_distance(points).sum() == expected

        def idle():
            scene.signed_distance(points)
            stop.wait()

        statuses = set()
        forks = (fork_and_query(needs_threads=False) for _ in range(50))
        forker = threading.Thread(target=statuses.update, args=[forks])
        for work in busy, busy, idle:
            threading.Thread(target=work).start()
        forker.start()
        forker.join()
        stop.set()
        print(statuses)
    """
    assert output_of(program) == "{0}"


def test_a_call_that_is_blocked_on_a_pipe_holds_up_neither_a_fork_nor_the_exit_for_ever():
    program = """
        os.mkfifo("pipe")
        threading.Thread(target=ifcsdf.classify_file, args=(scene, "pipe"), daemon=True).start()
        writer = os.open("pipe", os.O_WRONLY)
        if os.fork() == 0:
            try:
                scene.signed_distance(points)
            except ifcsdf.Error as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """
    assert "was forked while a call" in output_of(program)


@pytest.mark.parametrize(
    "first", ["label('first.laz')", "import laspy; laspy.read('scan.laz')", "pass"]
)
def test_a_forked_worker_reads_and_writes_laz(scan_laz, first):
    program = f"""
        def label(output):
            return sum(ifcsdf.classify_file(scene, "scan.laz", output).values())

        {first}
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(label, ["a.laz", "b.laz"]))
    """
    assert output_of(program) == "[160000, 160000]"
    assert (laspy.read("b.laz").X == scan_laz.X).all()


def test_laz_is_read_and_written_on_one_thread_under_that_limit(scan_laz):
    # The pool of lazrs would outlive the call.
    program = """
        ifcsdf.set_thread_limit(1)
        before = len(os.listdir("/proc/self/task"))
        ifcsdf.classify_file(scene, "scan.laz", "out.laz")
        time.sleep(0.1)
        print(len(os.listdir("/proc/self/task")) <= before)
    """
    assert output_of(program) == "True"
    run("classify", PAVILION, "scan.laz", "-o", "two.laz", "--threads", 2, command=PYTHON_COMMAND)
    assert (
        laspy.read("out.laz").points.array.tobytes() == laspy.read("two.laz").points.array.tobytes()
    )


def test_lazrs_gets_no_more_chunks_at_once_than_threads_are_allowed(
    scan_laz, pavilion, monkeypatch
):
    counts = []

    class Counting:
        def __init__(self, *arguments, real=_laz.lazrs.ParLasZipDecompressor):
            self.real = real(*arguments)

        def decompress_many(self, points):
            counts.append(len(points) // 20)
            self.real.decompress_many(points)

    monkeypatch.setattr(_laz.lazrs, "ParLasZipDecompressor", Counting)
    before = ifcsdf.set_thread_limit(2)
    try:
        ifcsdf.classify_file(pavilion, "scan.laz", "out.las")
    finally:
        ifcsdf.set_thread_limit(before)
    assert counts == [100_000, 60_000]


@pytest.mark.parametrize(
    "query",
    [
        "scene.signed_distance(points[:1])",
        "scene.classify(points)",
        "scene.render(size=(4000, 4000), samples=64)",
        "ifcsdf.classify_file(scene, 'scan.laz', 'out.laz')",
    ],
)
def test_the_interpreter_ends_quietly_while_a_daemon_thread_queries(scan_laz, query):
    program = f"""
        def work():
            while True:
                {query}

        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.3)
        print("done")
    """
    assert output_of(program) == "done"
    assert set(os.listdir()) <= {"scan.laz", "out.laz"}


@pytest.mark.parametrize("query", ["volume(0)", "clashes()", "distance(0, 1)", "bounds()"])
def test_ctrl_c_is_heard_in_the_middle_of_one_solid(query):
    # Every rod crosses all others, so that the union would take hours.
    program = f"""
        solid = ifcsdf.Sphere(0.2)
        for axis in np.random.default_rng(2).normal(size=(2000, 3)):
            axis /= np.linalg.norm(axis)
            solid |= ifcsdf.Cylinder(0.1, 2).placed(-axis, axis)
        tangle = ifcsdf.Scene([solid, solid.placed((0.01, 0, 0))])
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            tangle.{query}
        except KeyboardInterrupt:
            print(scene.signed_distance(points).sum() == expected)
    """
    assert output_of(program) == "True"

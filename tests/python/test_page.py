"""The HTML report, in a browser."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import ifcsdf

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")

# Uses the page as a person would, and leaves what it saw in the title.
VISIT = """<script>
addEventListener("load", () => {
  const names = () => [...document.querySelectorAll("#table tbody tr:not([hidden])")]
    .map(row => row.cells[1].textContent);
  const enter = (id, value, event) => {
    document.getElementById(id).value = value;
    document.getElementById(id).dispatchEvent(new Event(event));
    return names();
  };
  const sort = text => {
    [...document.querySelectorAll("#table th button")]
      .find(head => head.textContent.startsWith(text)).click();
    return names();
  };
  document.title = JSON.stringify({
    images: [...document.images].map(image => image.naturalWidth), opening: names(),
    worst: sort("Deviation"), best: sort("Deviation"), byName: sort("Name"),
    found: enter("search", "BALL 1", "input"), all: enter("search", "", "input"),
    unseen: enter("condition", "not seen", "change"),
  });
});
</script>"""


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_the_page_shows_its_pictures_and_sorts_and_filters():
    markup = "<img src=x>&amp;"
    names = ["ball 10", "ball 9", markup]
    scene = ifcsdf.Scene(
        [
            ifcsdf.Element(ifcsdf.Sphere(1).placed((3 * i, 0, 0)), name=name)
            for i, name in enumerate(names)
        ]
    )
    cap = [(x, y, (1 - x * x - y * y) ** 0.5) for x in (-0.4, 0, 0.4) for y in (-0.4, 0, 0.4)]
    raised = [(x, y, z + 0.002) for x, y, z in cap] + [(x + 3, y, z + 0.05) for x, y, z in cap]
    scene.report(raised).write("report.html")
    page = Path("report.html").read_text()
    assert not re.search(r'https?:|(href|src)="(?!#|data:)', page)
    Path("visit.html").write_text(page + VISIT)
    options = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--user-data-dir=profile",
        "--dump-dom",
    ]
    dom = subprocess.run(
        [BROWSER, *options, Path("visit.html").resolve().as_uri()],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))
    assert len(seen["images"]) > 1
    assert min(seen["images"]) > 0
    assert seen["opening"] == ["ball 9", "ball 10", markup]
    assert seen["worst"] == ["ball 9", "ball 10", markup]
    assert seen["best"] == ["ball 10", "ball 9", markup]
    assert seen["byName"] == seen["all"] == [markup, "ball 9", "ball 10"]
    assert (seen["found"], seen["unseen"]) == (["ball 10"], [markup])

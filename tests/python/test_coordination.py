"""The weekly clash check: relations, groups, changes since an earlier report, and BCF topics."""

import json
import math
import os
import pickle
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from bcf import bcfxml

import ifcsdf
from support import rows, run


def guid(name):
    return re.sub(r"\W", "_", name).ljust(22, "0")


class File:
    """An IFC file of blocks, with two storeys 3 m apart."""

    def __init__(self):
        self.lines, self.numbers = [], {}
        self.origin = self.add(
            "IFCAXIS2PLACEMENT3D", self.add("IFCCARTESIANPOINT", "(0.,0.,0.)") + ",$,$"
        )
        self.context = self.add(
            "IFCGEOMETRICREPRESENTATIONCONTEXT", f"$,'Model',3,1.E-5,{self.origin},$"
        )
        units = self.add(
            "IFCUNITASSIGNMENT", f"({self.add('IFCSIUNIT', '*,.LENGTHUNIT.,$,.METRE.')})"
        )
        self.root("IfcProject", "Project", f"$,$,$,({self.context}),{units}")
        for name, z in (("Ground", 0), ("First", 3)):
            self.root("IfcBuildingStorey", name, f"$,{self.placement((0, 0, z))},$,$,$,{z}.")

    def add(self, keyword, attributes):
        self.lines.append(f"#{len(self.lines) + 1}={keyword.upper()}({attributes});")
        return f"#{len(self.lines)}"

    def root(self, keyword, name, attributes):
        self.numbers[name] = self.add(keyword, f"'{guid(name)}',$,'{name}',$,{attributes}")
        return self

    def placement(self, point):
        at = self.add("IFCCARTESIANPOINT", str(tuple(map(float, point))))
        return self.add("IFCLOCALPLACEMENT", "$," + self.add("IFCAXIS2PLACEMENT3D", at + ",$,$"))

    def block(self, keyword, name, corner, size):
        item = self.add("IFCBLOCK", ",".join([self.origin, *(str(float(x)) for x in size)]))
        shape = self.add("IFCSHAPEREPRESENTATION", f"{self.context},'Body','CSG',({item})")
        body = self.add("IFCPRODUCTDEFINITIONSHAPE", f"$,$,({shape})")
        self.root(keyword, name, f"$,{self.placement(corner)},{body},$,$")
        return self.relate("IfcRelContainedInSpatialStructure", f"([{name}]),[Ground]")

    def relate(self, keyword, attributes):
        """A name in brackets stands for its entity."""
        linked = re.sub(r"\[(.*?)]", lambda name: self.numbers[name[1]], attributes)
        return self.root(keyword, f"Link {len(self.lines)}", linked)

    def write(self, path):
        Path(path).parent.mkdir(exist_ok=True)
        Path(path).write_text(
            "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');"
            "FILE_NAME('','2024-03-05T10:20:30+01:00',(''),(''),'','','');FILE_SCHEMA(('IFC4'));"
            "ENDSEC;DATA;\n" + "\n".join(self.lines) + "\nENDSEC;END-ISO-10303-21;"
        )
        return path


def structure(path="structure.ifc", x=0):
    """Three beams along y on the first floor, from z = 5 to 5.4. One is a whole of two parts."""
    file = File()
    file.block("IfcBeam", "Beam A", (x + 1, 0, 5), (0.2, 9, 0.4))
    file.block("IfcBeam", "Beam B", (x + 3, 0, 5), (0.2, 9, 0.4))
    file.block("IfcPlate", "Web", (x + 5, 0, 5), (0.1, 9, 0.4))
    file.block("IfcPlate", "Doubler", (x + 5.08, 0, 5), (0.1, 9, 0.4))
    file.root("IfcElementAssembly", "Girder", "$,$,$,$,$,$")
    file.relate("IfcRelAggregates", "[Girder],([Web],[Doubler])")
    file.block("IfcColumn", "Column A", (x + 1, 0, 3), (0.2, 0.2, 2.05))
    file.relate("IfcRelConnectsElements", "$,[Column A],[Beam A]")
    file.block("IfcColumn", "Column B", (x + 3, 0, 3), (0.2, 0.2, 2.03))
    return file.write(path)


def services(path="services.ifc", duct=5.3, pipe=5.35, tray=None):
    """A duct across all three beams, a pipe across the first, and a tray across the second."""
    file = File()
    for keyword, name, x, y, z, length in [
        ("IfcDuctSegment", "Duct", 0, 2, duct, 7),
        ("IfcPipeSegment", "Pipe", 0, 4, pipe, 2),
        ("IfcCableCarrierSegment", "Tray", 2, 6, tray, 2),
    ]:
        if z is not None:
            file.block(keyword, name, (x, y, z), (length, 0.3, 0.3))
    return file.write(path)


def pairs(listed, column):
    return {" / ".join(sorted([row["a_name"], row["b_name"]])): row[column] for row in listed}


def topics(path):
    """By the name of the cause."""
    with bcfxml.load(Path(path)) as project:
        found = project.topics.values()
        return {re.search("“(Duct|Pipe|Tray|Beam .)”", each.topic.title)[1]: each for each in found}


def test_each_pair_has_its_relation_and_ignore_leaves_out_all_that_hold():
    files = [structure(), services()]
    related = {
        "Doubler / Web": "whole",
        "Beam A / Column A": "connected",
        "Beam B / Column B": "file",
    }
    found = pairs(rows(run("clash", *files).stdout), "relation")
    assert {pair: relation for pair, relation in found.items() if relation} == related
    assert len(found) == 8
    scene = ifcsdf.load(files)
    for ignored, left in [
        (["file"], []),
        (["whole", "connected"], ["file"]),
        (["connected"], ["file", "whole"]),
    ]:
        listed = rows(run("clash", *files, *(f"--ignore={each}" for each in ignored)).stdout)
        assert sorted(row["relation"] for row in listed) == [""] * 5 + left
        assert sorted(each.relation for each in scene.clashes(ignore=ignored)) == [""] * 5 + left
    alone = run("clash", files[0], "--ignore", "file")
    assert pairs(rows(alone.stdout), "relation")["Beam B / Column B"] == ""
    assert "only one file" in alone.stderr
    with pytest.raises(ValueError, match="ignore"):
        scene.clashes(ignore="files")


@pytest.mark.parametrize(
    "links",
    [
        [("IfcRelCoversBldgElements", "[Host],([Other])")],
        [("IfcRelConnectsPathElements", "$,[Other],[Host],(),(),.ATEND.,.ATEND.")],
        [("IfcRelVoidsElement", "[Host],[Hole]"), ("IfcRelFillsElement", "[Hole],[Other]")],
        [
            ("IfcRelNests", "[Host],([Out])"),
            ("IfcRelConnectsPortToElement", "[In],[Other]"),
            ("IfcRelConnectsPorts", "[Out],[In],$"),
        ],
    ],
)
def test_the_ways_in_which_a_file_connects_two_elements(links):
    file = File().block("IfcWall", "Host", (0, 0, 0), (1, 1, 1))
    file.block("IfcCovering", "Other", (0.9, 0, 0), (1, 1, 1))
    file.root("IfcOpeningElement", "Hole", "$,$,$,$,$")
    for port in ("In", "Out"):
        file.root("IfcDistributionPort", port, "$,$,$,$,$,$")
    assert [each.relation for each in ifcsdf.load(file.write("a.ifc")).clashes()] == [""]
    for link in links:
        file.relate(*link)
    assert [each.relation for each in ifcsdf.load(file.write("b.ifc")).clashes()] == ["connected"]


def test_the_page_opens_with_what_to_do_between_files():
    listed = rows(run("clash", structure(), services(), "--report=r.html").stdout)
    assert list(listed[0])[-5:] == ["move", "move_x", "move_y", "move_z", "relation"]
    assert float(pairs(listed, "move_z")["Beam A / Duct"]) == pytest.approx(-0.1)
    page = Path("r.html").read_text()
    assert "Between files, there are 5 overlaps, from 2 causes." in page
    first, second = re.findall(r'<li><span.*?<a href="#finding-\d">(.*?)</a>', page)
    assert first.startswith("IfcDuctSegment “Duct” (services.ifc) clashes with 3 elements")
    assert second == (
        "Lift IfcPipeSegment “Pipe” (services.ifc) by 50 mm "
        "to clear IfcBeam “Beam A” (structure.ifc)."
    )
    assert "of IfcElementAssembly “Girder” (structure.ifc)" in page
    # Every element belongs to the ground floor, but the clashes lie over the first.
    assert re.findall(r"<figcaption><b>(\w+)</b></figcaption><svg", page) == ["First"]
    assert '<td title="services.ifc and structure.ifc" class="clashing">5' in page
    assert "<summary>structure.ifc: 1 pair within one whole</summary>" in page
    run("clash", "structure.ifc", "--report=one.html")
    assert '<td title="IfcBeam and IfcColumn" class="clashing">1' in Path("one.html").read_text()


def test_since_tells_new_open_and_resolved():
    run("clash", structure(), services("old/services.ifc"), "-o", "old.json", "--report=old.bcf")
    since = ["--since", "old.json", "--fail"]
    run("clash", "structure.ifc", services(duct=5.25), *since)
    files = ["structure.ifc", services("services-2.ifc", duct=5.25, pipe=5.5, tray=5.32)]
    reports = ["--report=r.json", "--report=r.bcf", "--report=r.html"]
    done = run("clash", *files, *since, *reports, status=3)
    assert "1 clash is new and 1 resolved" in done.stderr
    states = pairs(rows(done.stdout), "since")
    assert states.pop("Beam B / Tray") == "new"
    assert set(states.values()) == {"open"}
    (resolved,) = json.loads(Path("r.json").read_text())["resolved"]
    assert resolved["b"]["name"] == "Pipe"
    assert "Clashes that are resolved: 1" in Path("r.html").read_text()
    then, now = topics("old.bcf"), topics("r.bcf")
    assert (now["Duct"].guid, now["Duct"].topic.topic_status) == (then["Duct"].guid, "Open")
    assert (now["Beam A"].guid, now["Beam A"].topic.topic_status) == (then["Pipe"].guid, "Closed")
    assert "new" in now["Tray"].topic.labels

    scene = ifcsdf.load(files)
    clashes = scene.clashes()
    assert [scene.elements[each.b].name for each in scene.new_clashes(clashes, "old.json")] == [
        "Tray"
    ]
    scene.write_clashes(clashes, "same.csv", since="old.json")
    assert pairs(rows(Path("same.csv").read_text()), "since") == pairs(rows(done.stdout), "since")


@pytest.mark.parametrize(
    ("words", "resolved", "not_checked"),
    [
        (["services.ifc", "--ignore=file"], 0, 3),
        (["services.ifc", "--exclude=IfcPipeSegment"], 0, 1),
        (["services.ifc", "--between=IfcDuctSegment"], 0, 4),
        (["services.ifc", "--tolerance=0.04"], 0, 2),
        ([], 0, 5),
        (["no-pipe.ifc"], 1, 0),
        (["only-tray.ifc"], 5, 0),
    ],
)
def test_what_was_not_looked_for_is_not_resolved(words, resolved, not_checked):
    run("clash", structure(), services(), "-o", "old.json")
    services("no-pipe.ifc", pipe=None)
    services("only-tray.ifc", duct=None, pipe=None, tray=7)
    run("clash", "structure.ifc", *words, "--since=old.json", "-o", "new.json")
    report = json.loads(Path("new.json").read_text())
    assert [len(report["resolved"]), len(report["not_checked"])] == [resolved, not_checked]


def test_what_an_earlier_release_stored_still_serves():
    scene = ifcsdf.load([structure(), services()])
    scene.write_clashes(scene.clashes(), "old.json")
    old = json.loads(Path("old.json").read_text())
    kept = ("a", "b", "distance", "kind", "lower_bound")
    clashes = [{key: row[key] for key in kept} for row in old["clashes"]]
    Path("old.json").write_text(json.dumps({"title": "", "clashes": clashes}))
    assert scene.new_clashes(scene.clashes(), "old.json") == []
    clash = scene.clashes()[0]
    del vars(clash)["move"], vars(clash)["relation"]
    clash = pickle.loads(pickle.dumps(clash))
    assert (list(clash.move), clash.relation) == ([0, 0, 0], "")


def test_a_topic_keeps_its_guid_and_a_viewpoint_only_with_its_camera():
    def guids(*words):
        run("clash", *words, "--report=r.bcf")
        found = topics("r.bcf")
        return {name: (each.guid, each.markup.viewpoints[0].guid) for name, each in found.items()}

    first = guids(structure(), services())
    others = guids(services(pipe=5.3), "structure.ifc", "--clearance=0.01", "--ignore=file")
    assert {name: each[0] for name, each in others.items()} == {
        name: each[0] for name, each in first.items()
    }
    assert others["Pipe"][1] != first["Pipe"][1]
    assert guids(structure(), services()) == first


def test_bcf_follows_its_documentation():
    words = ["clash", structure(), services(), "--report=r.bcf"]
    dated = {**os.environ, "SOURCE_DATE_EPOCH": "1700000000"}
    run(*words, env=dated)
    written = Path("r.bcf").read_bytes()
    run(*words, env=dated)
    assert Path("r.bcf").read_bytes() == written
    folder = topics("r.bcf")["Pipe"].guid + "/"
    with zipfile.ZipFile("r.bcf") as archive:
        assert archive.getinfo(folder).date_time == (2023, 11, 14, 22, 13, 20)
        markup = ElementTree.fromstring(archive.read(folder + "markup.bcf"))
        viewpoint = ElementTree.fromstring(archive.read(folder + "viewpoint.bcfv"))
    assert markup.findtext("Topic/CreationDate") == "2023-11-14T22:13:20Z"
    files = [
        (f.get("IfcProject"), f.findtext("Filename"), f.findtext("Date"))
        for f in markup.iter("File")
    ]
    assert files == [
        (guid("Project"), f"{name}.ifc", "2024-03-05T10:20:30")
        for name in ("services", "structure")
    ]
    horizontal = 2 * math.atan(4 / 3 * math.tan(math.radians(45 / 2)))
    assert float(viewpoint.findtext(".//FieldOfView")) == pytest.approx(
        math.degrees(horizontal), abs=1e-3
    )

    now = {name: value for name, value in os.environ.items() if name != "SOURCE_DATE_EPOCH"}
    run(*words, env=now)
    created = np.datetime64(str(topics("r.bcf")["Pipe"].topic.creation_date).removesuffix("Z"))
    assert abs(created - np.datetime64("now")) < np.timedelta64(1, "h")
    assert (
        "SOURCE_DATE_EPOCH"
        in run(*words, env={**now, "SOURCE_DATE_EPOCH": "soon"}, status=1).stderr
    )


def test_files_that_lie_kilometres_apart_do_not_pass():
    far = [structure(x=2000), services(), "--ignore=file", "--fail", "--report=r.html"]
    said = run("clash", *far, status=3).stderr
    assert "services.ifc: it lies 2.0 km from structure.ifc" in said
    assert "No pair" not in said
    assert "this check is not valid" in Path("r.html").read_text()
    with pytest.warns(ifcsdf.ModelWarning, match="2.0 km"):
        ifcsdf.load(far[:2])
    structure(x=100)
    assert "No pair of elements clashes." in run("clash", *far).stderr


def test_elements_with_no_global_id_are_told_apart_by_their_indices():
    def blocks(*starts):
        return ifcsdf.Scene([ifcsdf.Block((1, 1, 1)).placed((x, 0, 0)) for x in starts])

    before, now = blocks(0, 0.9, 5, 5.8), blocks(0, 0.9, 1.7, 5.8)
    before.write_clashes(before.clashes(), "old.json")
    assert [row["group"] for row in json.loads(Path("old.json").read_text())["clashes"]] == [1, 2]
    assert [(each.a, each.b) for each in now.new_clashes(now.clashes(), "old.json")] == [(1, 2)]
    now.write_clashes(now.clashes(), "now.html", since="old.json")
    assert "<li>Element #2 and Element #3" in Path("now.html").read_text()

"""Filters give what IfcOpenShell's selector gives, with the parts of what that picks."""

import json
import warnings

import ifcopenshell
import ifcopenshell.api as api
import pytest
from ifcopenshell import guid
from ifcopenshell.util.element import get_parts
from ifcopenshell.util.selector import filter_elements

import ifcsdf
from support import OFFICE, ROOT, run

FILTERS = [
    "IfcWall",
    "IfcWall, IfcSlab, material=Concrete",
    "IfcDoor + IfcSlab, location=First",
    "IfcSlab, IfcDoor, ! IfcSlab",
    "material=masonry",
    "material=/Gyp|Oak/",
    "IfcWall, Pset_WallCommon.FireRating!=NULL + IfcDoor",
    'Pset_WallCommon.FireRating="REI 120"',
    "Pset_WallCommon.FireRating*=EI, Pset_WallCommon.IsExternal=FALSE",
    "/Pset_.*Common/.Status=NEW",
    "IfcWall, Pset_WallCommon.Status!=NEW",
    "Pset_WallCommon./Fire/=/REI/",
    "Qto_SlabBaseQuantities.NetVolume>7.5",
    "IfcSlab, Qto_SlabBaseQuantities.NetVolume<=7.5",
    '"Site data"."Lift no."=3',
    "Panel./Panel/!=NULL",
    'IfcSlab, "Site data"./L/=NULL, Tag=S1',
    'type="Brick 200"',
    "type=/.*drywall/",
    "PredefinedType=STANDARD",
    "PredefinedType=Plinth",
    "IfcDoor, OverallHeight>=2.1",
    "IfcSlab, Tag=NULL",
    'Name="a \\"quoted\\" name"',
    "Name=/\\w+ west/, Name!*=leaf",
    "classification=EF_25",
    "classification=Walls",
    "group=Phase1",
    "IfcSlab, group!=Phase1",
    'location="Office block", Name*=door',
    "IfcDoor, location!=Ground",
    'parent="First partition"',
    "IfcSlab /* and not IfcDoor */ , parent=Ground",
]


@pytest.fixture(scope="module")
def office():
    file = ifcopenshell.open(OFFICE)
    named = {product.Name: product for product in file.by_type("IfcProduct")}
    wall, slab = named["First north wall"], named["Ground slab"]

    def add(product, name, values, kind="pset", **extra):
        made = api.run(f"pset.add_{kind}", file, product=product, name=name)
        api.run(f"pset.edit_{kind}", file, **{kind: made}, properties=values, **extra)

    add(wall, "Pset_WallCommon", {"FireRating": "REI 120", "Status": ["NEW", "TEMPORARY"]})
    add(slab, "Site data", {"Loads": None, "Lift no.": 3}, should_purge=False)
    add(slab, "Qto_SlabBaseQuantities", {"NetVolume": 8.0}, "qto")
    add(named["Roof slab"], "Qto_SlabBaseQuantities", {"NetVolume": 7.5}, "qto")
    slab.PredefinedType, slab.ObjectType, slab.Tag = "USERDEFINED", "Plinth", "S1"
    named["First door"].OverallHeight = 2.1
    panel = file.createIfcDoorPanelProperties(guid.new(), Name="Panel", PanelOperation="SWINGING")
    file.createIfcRelDefinesByProperties(guid.new(), None, None, None, [named["First door"]], panel)
    named["First east wall"].Name = 'a "quoted" name'
    named["Ground west wall"].Name = "Außen west"
    next(each for each in file.by_type("IfcMaterial") if each.Name == "Brick").Category = "masonry"
    group = api.run("group.add_group", file, name="Phase1")
    api.run("group.assign_group", file, products=[slab, named["First partition"]], group=group)
    system = api.run("classification.add_classification", file, classification="Uniclass")
    brick = next(each for each in file.by_type("IfcWallType") if each.Name == "Brick 200")
    for product, code, name in [(brick, "EF_25", "Walls"), (wall, "EF_20", "Structure")]:
        reference = {"identification": code, "name": name, "classification": system}
        api.run("classification.add_reference", file, products=[product], **reference)
    return file


@pytest.mark.parametrize("text", FILTERS)
def test_a_filter_picks_what_ifcopenshell_picks(office, text):
    scene = ifcsdf.load(office)
    ids = [element.id for element in scene.elements]
    picked = [each for each in filter_elements(office, text) if each.is_a("IfcElement")]
    expected = {each.GlobalId for whole in picked for each in [whole, *get_parts(whole)]} & {*ids}
    assert 0 < len(expected) < len(ids)
    assert {ids[i] for i in scene.select(text)} == expected
    assert {element.id for element in ifcsdf.load(office, include=text).elements} == expected


def test_keys_give_what_the_file_says(office):
    scene = ifcsdf.load(office)
    names = [element.name for element in scene.elements]

    def value(name, key):
        return scene.values(key)[names.index(name)]

    assert value("First north wall", "Pset_WallCommon.Status") == "NEW, TEMPORARY"
    assert value("First north wall", "classification") == "EF_20"
    assert value("First south wall", "classification") == "EF_25"
    assert value("First west leaf", "group") == "Phase1"
    assert value("First west leaf", "type") == "First drywall"
    assert value("First west leaf", "Pset_WallCommon.IsExternal") is False
    assert value("First door", "building") == "Office block"
    assert value("First door", "type") is None
    assert repr(value("Ground slab", "Site data.Lift no.")) == "3"


def test_the_command_takes_filters_wherever_it_took_classes():
    words = ["info", OFFICE, "--json", "--include", "IfcWall", "--exclude", "material=/Bri|Con/"]
    names = [element["name"] for element in json.loads(run(*words).stdout)["elements"]]
    assert len(names) == 4 and all(name.endswith("leaf") for name in names)
    sides = ["--between", "IfcDoor, location=First", "--and", "type=/.*drywall/"]
    assert len(run("clash", OFFICE, "--touching", *sides).stdout.splitlines()) == 2
    failed = run("render", OFFICE, "-o", "a.png", "--focus", "Name=", status=2)
    assert '--focus: the filter "Name=", at its end: expected a value' in failed.stderr


def test_a_filter_that_matches_nothing_warns():
    scene = ifcsdf.load(OFFICE)
    with pytest.warns(ifcsdf.ModelWarning, match='nearest values of material are "Concrete"'):
        assert scene.select("material=concrete") == []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(scene.rooms.select("LongName=Office")) == 2


def test_a_tolerance_or_a_texture_for_a_class_reaches_its_parts():
    leaves = ifcsdf.load(OFFICE, include="material=Gypsum")
    inspection = ifcsdf.Report(leaves, class_tolerances={"IfcWall": 0.03}).inspection()
    assert {each.tolerance for each in inspection.elements} == {0.03}
    image = ROOT / "examples/brick.png"
    for_walls = leaves.render(size=(40, 30), texture={"IfcWall": image})
    assert (for_walls == leaves.render(size=(40, 30), texture=image)).all()
    assert (for_walls != leaves.render(size=(40, 30))).any()

#include <fmt/format.h>

#include "base/maths.h"
#include "ifc/files.h"
#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// `count` records from #10 on. In `pattern`, {0} is a record's number and {1} that of the next.
std::string chain(int count, const std::string& pattern, const std::string& last) {
  std::string records;
  for (int id = 10; id < 10 + count; ++id) {
    records += fmt::format(fmt::runtime("#{0}=" + pattern + ";"), id, id + 1);
  }
  return records + fmt::format("#{}={};", 10 + count, last);
}

/// Points on a circle with a radius of 1000.
std::string ring(int count) {
  std::string points;
  for (int i = 0; i < count; ++i) {
    const glm::dvec2 p = 1000.0 * at_angle(full_turn * i / count);
    points += fmt::format("{}({},{})", i == 0 ? "" : ",", p.x, p.y);
  }
  return points;
}

/// Checks that what the records do to element #1 is refused by name, and spares another.
void check_refused(const std::string& records, const std::string& cause) {
  const Model model = model_of(records + product(2, "SLAB", "[SPHERE($,1)]"));
  CHECK(status_of(model, 0) == Status::skipped);
  CHECK(status_of(model, 1) == Status::exact);
  CHECK_THAT(findings(model), Says(cause));
}

const std::string holds_ten = product(1, "WALL", "#10");
const std::string mapped_pattern =
    "IFCMAPPEDITEM([REPRESENTATIONMAP($,[SHAPEREPRESENTATION(#900001,$,$,(#{1},#{1},#{1},#{1}))])],"
    "$)";

}  // namespace

TEST_CASE("cycles are reported with an entity", "[limits]") {
  check_refused(holds_ten + chain(2, mapped_pattern, "IFCCSGSOLID(#10)"),
                "#10 IfcMappedItem: it contains itself");
  check_refused(holds_ten + "#10=IFCBOOLEANRESULT(.UNION.,[SPHERE($,1)],#10);",
                "#10 IfcBooleanResult: it contains itself");
  check_refused(product(1, "WALL", "[SPHERE($,1)]", "#11") +
                    chain(3, "IFCLOCALPLACEMENT(#{1},$)", "IFCLOCALPLACEMENT(#10,$)"),
                "#10 IfcLocalPlacement: it is placed relative to itself");
  check_refused(
      product(1, "WALL", extrusion("#10")) + "#10=IFCMIRROREDPROFILEDEF(.AREA.,$,#10,*,$);",
      "#10 IfcMirroredProfileDef: it is part of a cycle");
  check_refused(product(1, "WALL", "[SWEPTDISKSOLID(#10,1,$,$,$)]") +
                    "#10=IFCTRIMMEDCURVE(#10,(0.),(1.),.T.,.PARAMETER.);",
                "#10 IfcTrimmedCurve: it is part of a cycle");
  const Model model =
      model_of(product(1, "WALL", "[SPHERE($,1)]") + product(2, "ROOF", "") +
               "#3=IFCRELAGGREGATES('r',$,$,$,#1,(#2));#4=IFCRELAGGREGATES('r',$,$,$,#2,(#1));");
  CHECK_THAT(findings(model), Says("#1 IfcWall: it is a part of itself"));
}

TEST_CASE("a small file cannot expand without bound", "[limits]") {
  check_refused(holds_ten + chain(40, mapped_pattern, "IFCSPHERE($,1)"),
                "instances in one element");
  check_refused(holds_ten + chain(80, "IFCBOOLEANRESULT(.UNION.,#{1},#{1})", "IFCSPHERE($,1)"),
                "instances in one element");
  check_refused(
      holds_ten +
          chain(200,
                "IFCMAPPEDITEM([REPRESENTATIONMAP($,[SHAPEREPRESENTATION(#900001,$,$,(#{1}))])],$)",
                "IFCSPHERE($,1)"),
      "limit of 100 on the nesting of mapped items");
  check_refused(product(1, "WALL", "[SWEPTDISKSOLID(#10,1,$,$,$)]") +
                    chain(30,
                          "IFCCOMPOSITECURVE(([COMPOSITECURVESEGMENT($,.T.,#{1})],["
                          "COMPOSITECURVESEGMENT($,.F.,#{1})]),$)",
                          "IFCPOLYLINE((<0,0>,<1,0>))"),
                "segments and facets in one item");
  check_refused(product(1, "WALL", "[SWEPTDISKSOLID([ELLIPSE($,1.E11,2.E11)],1,$,$,$)]"),
                "segments and facets in one item");

  std::string crowd = chain(8, mapped_pattern, "IFCSPHERE($,1)");
  for (int id = 100; id < 300; ++id) crowd += product(id, "WALL", "#10");
  CHECK_THROWS_WITH(model_of(crowd), Says("the model is past the limit"));
}

TEST_CASE("sizes that a file only claims are not believed", "[limits]") {
  std::string archive = zipped({{"a.ifc", file_of("")}});
  for (const std::size_t size_at : {std::size_t{22}, archive.rfind("PK\1\2") + 24}) {
    archive[size_at + 3] = '\x7F';
  }
  CHECK_THROWS_WITH(load_bytes(archive), Says("past the limit") && Says("unpacked size"));

  archive = zipped({{"a.ifc", std::string(1 << 24, ' ')}});
  for (const std::size_t size_at : {std::size_t{22}, archive.rfind("PK\1\2") + 24}) {
    archive.replace(size_at, 4, std::string{"\1\0\0\0", 4});
  }
  CHECK_THROWS_WITH(load_bytes(archive), Says("cannot unpack a.ifc"));

  std::vector<std::uint8_t> png = Image{1, 1, {0, 0, 0, 255}}.png();
  png[18] = png[22] = 0x40;  // The width and the height are now 16385.
  CHECK_THROWS_WITH(Image::decode(png), Says("16385 x 16385 is past the limit"));

  const auto with_pixels = [](const std::string& size) {
    return findings(model_of(holds_ten +
                             "#10=IFCSPHERE($,1);#11=IFCSTYLEDITEM(#10,([SURFACESTYLE($,.BOTH.,("
                             "[SURFACESTYLEWITHTEXTURES(([PIXELTEXTURE(.T.,.T.,$,$,$," +
                             size + ",1,(\"000\"))]))]))]),$);"));
  };
  CHECK_THAT(with_pixels("100000,100000"), Says("past the limit"));
  CHECK_THAT(with_pixels("10000,10000"), Says("claims 10000 x 10000 pixels but has 1"));
  check_refused(product(1, "WALL",
                        "[SWEPTDISKSOLID([BSPLINECURVEWITHKNOTS(1,(<0,0>,<1,0>),$,$,$,(2,"
                        "2000000000),(0.,1.),$)],1,$,$,$)]"),
                "2000000000 for a whole number");
}

TEST_CASE("long lists in relationships are not read again for each of their members", "[limits]") {
  std::string records = "#1=IFCBUILDINGSTOREY('s',$,'S');#2=IFCWALLTYPE('t');";
  std::string members = "#10";
  for (int id = 10; id < 100010; ++id) {
    records += fmt::format("#{}=IFCWALL('',$,$,$,$,$,#5);", id);
    members += fmt::format(",#{}", id);
  }
  records += "#3=IFCRELCONTAINEDINSPATIALSTRUCTURE('r',$,$,$,(" + members +
             "),#1);#4=IFCRELDEFINESBYTYPE('r',$,$,$,(" + members +
             "),#2);#5=IFCPRODUCTDEFINITIONSHAPE($,$,([SHAPEREPRESENTATION(#900001,'Body',$,(["
             "SPHERE($,1)]))]));";
  CHECK(model_of(records, {.include = {"storey:S"}}).scene.elements().size() == 100000);
}

TEST_CASE("long chains of placements and clippings need no deep recursion", "[limits]") {
  const Model placed =
      model_of(product(1, "WALL", "[SPHERE($,1)]", "#10") +
               chain(50000, "IFCLOCALPLACEMENT(#{1},@<1,0,0>)", "IFCLOCALPLACEMENT($,$)"));
  check_distance(placed, {50000, 0, 0}, -1);
  const Model clipped = model_of(holds_ten + chain(5000,
                                                   "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#{1},"
                                                   "[HALFSPACESOLID([PLANE(@<0,0,{0}>)],.F.)])",
                                                   "IFCBLOCK($,1,1,9999)"));
  CHECK(status_of(clipped) == Status::exact);
  check_bounds(clipped, {0, 0, 0}, {1, 1, 10});
}

TEST_CASE("a surface of far too many facets is refused before they are made", "[limits]") {
  std::string records;
  for (int id = 1; id <= 100; ++id) {
    records += product(id, "WALL",
                       fmt::format("[SURFACEOFREVOLUTION([CIRCLEPROFILEDEF(.CURVE.,$,$,{})],$,["
                                   "AXIS1PLACEMENT(<-2000,0,0>,{{0,1,0}})])]",
                                   1000 + id));
  }
  const Model model = model_of(records);
  CHECK(status_of(model, 99) == Status::skipped);
  CHECK_THAT(findings(model), Says("segments and facets in one item"));
}

TEST_CASE("items that are each within the limit cannot add up without bound", "[limits]") {
  // Each curve doubles the next, and the disk's radius is refused only after they are read.
  std::string records =
      chain(6,
            "IFCCOMPOSITECURVE(([COMPOSITECURVESEGMENT($,.T.,#{1})],[COMPOSITECURVESEGMENT($,.F.,#{"
            "1})]),$)",
            "IFCINDEXEDPOLYCURVE([CARTESIANPOINTLIST2D((" + ring(1000) + "))],$,$)");
  for (int id = 100; id < 1100; ++id) {
    records += product(id, "WALL", fmt::format("[SWEPTDISKSOLID(#10,{0},{0},$,$)]", id));
  }
  CHECK_THROWS_WITH(model_of(records), Says("the model is past the limit") && Says("facets"));
}

TEST_CASE("a face of very many corners does not take quadratic time", "[limits]") {
  constexpr int corners = 300'000;
  std::string indices = "1";
  for (int i = 2; i <= corners; ++i) indices += fmt::format(",{}", i);
  const Model model = body_of("[POLYGONALFACESET([CARTESIANPOINTLIST3D((" + ring(corners) +
                              ",(-1,-1),(1,-1),(0,1)))],$,([INDEXEDPOLYGONALFACEWITHVOIDS((" +
                              indices + "),((300001,300002,300003)))]),$)]");
  check_distance(model, {500, 100, 2}, 2);
  check_distance(model, {0, -0.9, 0}, 0.1);
}

TEST_CASE("routes cannot nest without bound by being read from the inside out", "[limits]") {
  std::string records =
      chain(40, "IFCCOMPOSITECURVE(([CURVESEGMENT(.CONTINUOUS.,@<0,0>,0.,9.,#{1})]),.F.)",
            "IFCPOLYLINE((<0,0>,<9,0>))");
  for (int curve = 50; curve >= 10; --curve) {
    records += product(150 - curve, "WALL", "[SPHERE($,1)]",
                       fmt::format("[LINEARPLACEMENT($,[AXIS2PLACEMENTLINEAR(["
                                   "POINTBYDISTANCEEXPRESSION(1.,$,$,$,#{})],$,$)],$)]",
                                   curve));
  }
  const Model model = model_of(records);
  CHECK(status_of(model, 31) == Status::exact);
  CHECK(status_of(model, 32) == Status::skipped);
  CHECK_THAT(findings(model), Says("limit of 32 on nesting"));
}

TEST_CASE("offset curves nest only so deep", "[limits]") {
  const auto ball_on = [](int offsets) {
    return model_of(
        chain(offsets,
              "IFCOFFSETCURVEBYDISTANCES(#{1},([POINTBYDISTANCEEXPRESSION(0.,1.,$,$,#{1})]),$)",
              "IFCPOLYLINE((<0,0>,<9,0>))") +
        product(1, "SIGN", "[SPHERE($,1)]",
                "[LINEARPLACEMENT($,[AXIS2PLACEMENTLINEAR([POINTBYDISTANCEEXPRESSION(1.,$,$,$,#10)]"
                ",$,$)],$)]"));
  };
  check_bounds(ball_on(4), {0, 3, -1}, {2, 5, 1});
  CHECK_THAT(findings(ball_on(30)), Says("limit of 4 on nested offset curves"));
}

TEST_CASE("aggregates nest only so deep", "[limits]") {
  std::string records = product(1, "WALL", "[SPHERE($,1)]");
  for (int id = 2; id < 200; ++id) {
    records += product(id, "ELEMENTASSEMBLY", "") +
               fmt::format("#{}=IFCRELAGGREGATES('r',$,$,$,#{},(#{}));", 1000 + id, id, id - 1);
  }
  const Model model = model_of(records);
  CHECK(status_of(model) == Status::partial);
  CHECK_THAT(findings(model), Says("#1 IfcWall: it is past the limit of 100"));
}

TEST_CASE("a number past a limit is refused with that limit") {
  check_refused(product(1, "WALL", "[SPHERE($,1.E-10)]"), "at least 1e-9 m");
  check_refused(product(1, "WALL", "[SPHERE($,1.E10)]"), "limit of 1e9 m");
  check_refused(product(1, "WALL", "[SPHERE($,1.E13)]"), "limit of 1e+12 m");
  check_refused(product(1, "WALL", "[SWEPTDISKSOLID([CIRCLE($,1)],0.1,$,0.,1.E9)]"),
                "limit of 1e6 radians");
  check_refused(
      product(1, "WALL",
              "[SWEPTDISKSOLID([LINE(<0,0,0>,[VECTOR([DIRECTION((1,0,0))],1)])],1,$,0.,1.E13)]"),
      "limit of 1e+12 m");
}

TEST_CASE("openings that reach too far together cost only their host") {
  check_refused(
      product(1, "WALL", "[SPHERE($,1)]") +
          product(3, "OPENINGELEMENT", "[SPHERE(@<9.E8,0,0>,1)]") +
          product(4, "OPENINGELEMENT", "[SPHERE(@<0,9.E8,0>,1)]") +
          "#5=IFCRELVOIDSELEMENT('r',$,$,$,#1,#3);#6=IFCRELVOIDSELEMENT('r',$,$,$,#1,#4);",
      "#1 IfcWall: a solid reaches past the limit");
}

TEST_CASE("a reference to nothing is reported with the entity that holds it") {
  const std::string ball = product(1, "WALL", "[SPHERE($,1)]");
  const std::pair<std::string, const char*> holders[] = {
      {ball + "#5=IFCRELVOIDSELEMENT('r',$,$,$,#1,#77);", "#5 IfcRelVoidsElement"},
      {product(1, "WALL", "#5") + "#5=IFCMAPPEDITEM(#77,$);", "#5 IfcMappedItem"},
      {product(1, "WALL", "#5") + "#5=IFCBOOLEANRESULT(.DIFFERENCE.,[SPHERE($,1)],#77);",
       "#5 IfcBooleanResult"},
      {product(1, "WALL", "[SPHERE($,1)]", "#5") + "#5=IFCLOCALPLACEMENT(#77,$);",
       "#5 IfcLocalPlacement"},
      {ball + "#5=IFCRELAGGREGATES('r',$,$,$,#77,(#1));", "#5 IfcRelAggregates"},
  };
  for (const auto& [records, holder] : holders) {
    CHECK_THAT(findings(model_of(records)), Says(holder) && Says("#77, which is not in the file"));
  }
}

}  // namespace ifcsdf::test

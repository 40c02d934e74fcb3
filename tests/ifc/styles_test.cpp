#include <fmt/format.h>

#include "ifc/brep_writer.h"
#include "ifc/files.h"
#include "ifc/sketch.h"
#include "ifcsdf/render.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

const glm::dvec3 red{1, 0, 0};
const glm::dvec3 green{0, 1, 0};
const glm::dvec3 blue{0, 0, 1};

/// Red above blue.
const Image flag{1, 2, {255, 0, 0, 255, 0, 0, 255, 255}};

std::string flag_file() {
  const Bytes png = flag.png();
  return {png.begin(), png.end()};
}

std::string surface_style(const std::string& parts) {
  return "[SURFACESTYLE($,.BOTH.,(" + parts + "))]";
}

std::string shading(glm::dvec3 colour) {
  return fmt::format("[SURFACESTYLESHADING([COLOURRGB($,{},{},{})],$)]", colour.r, colour.g,
                     colour.b);
}

std::string material(int id, const std::string& style) {
  return fmt::format(
      "#{0}=IFCMATERIAL('m');#{1}=IFCMATERIALDEFINITIONREPRESENTATION($,$,("
      "[STYLEDREPRESENTATION(#900001,$,$,([STYLEDITEM($,({2}),$)]))]),#{0});",
      id, id + 100, style);
}

std::string made_of(int object, const std::string& what) {
  return fmt::format("#{}=IFCRELASSOCIATESMATERIAL('r',$,$,$,(#{}),{});", object + 200, object,
                     what);
}

const std::string ball = product(1, "WALL", "[SPHERE($,1)]");

std::string textured_ball(const std::string& texture) {
  return ball + made_of(1, "#10") +
         material(10, surface_style("[SURFACESTYLEWITHTEXTURES((" + texture + "))]"));
}

std::string image_at(const std::string& url) {
  return "[IMAGETEXTURE(.T.,.T.,$,$,$,'" + url + "')]";
}

Style style_of(const Model& model) {
  REQUIRE_FALSE(model.scene.elements().empty());
  return model.scene.elements()[0].style;
}

Bytes texels_of(const Model& model) {
  const Style style = style_of(model);
  return style.texture ? style.texture->image.rgba : Bytes{};
}

std::string styled(int id, const std::string& item, const std::string& styles) {
  return fmt::format("#{}=IFCSTYLEDITEM({},({}),$);", id, item, styles);
}

std::string side_style(const std::string& side, glm::dvec3 colour) {
  return "[SURFACESTYLE($,." + side + ".,(" + shading(colour) + "))]";
}

/// A face from x to x + 1 and y = 0 to 1, which faces up.
std::string square_face(int x, const std::string& sense = ".T.") {
  return fmt::format(
      "[FACE(([FACEOUTERBOUND([POLYLOOP((<{0},0,0>,<{1},0,0>,<{1},1,0>,<{0},1,0>))],{2})]))]", x,
      x + 1, sense);
}

/// The unlit colour that is seen along a direction, through a point.
glm::dvec3 colour_along(const Model& model, glm::dvec3 through, glm::dvec3 direction) {
  RenderOptions options{.width = 1, .height = 1, .shading = Shading::flat, .samples = 1};
  options.camera = {.eye = through - 10.0 * direction, .target = through, .ortho = 0.001};
  const Bytes pixel = render(model.scene, options).colour.rgba;
  return glm::dvec3{pixel[0], pixel[1], pixel[2]} / 255.0;
}

/// The unlit colour that is seen from above at a point.
glm::dvec3 colour_at(const Model& model, double x, double y) {
  return colour_along(model, {x, y, 0}, {0, 0, -1});
}

}  // namespace

TEST_CASE("an item's own style beats its mapped item's, and that its material's") {
  const auto styled_item = [](const std::string& item, glm::dvec3 colour) {
    return "[STYLEDITEM(" + item + ",(" + surface_style(shading(colour)) + "),$)]";
  };
  const std::string inner = "[SPHERE(@<0,0,0>,1)]";
  const std::string map = mapped(inner + ",[SPHERE(@<3,0,0>,1)]", "3D($,$,<0,0,0>,$,$)");
  const Model model =
      model_of(product(1, "WALL", map + ",[SPHERE(@<6,0,0>,1)]") + made_of(1, "#10") +
               material(10, surface_style(shading({0, 1, 0}))) + "#2=IFCGROUP(" +
               styled_item(inner, red) + "," + styled_item(map, blue) + ");");
  CHECK((colour_at(model, 0, 0) == red));
  CHECK((colour_at(model, 3, 0) == blue));
  CHECK((colour_at(model, 6, 0) == glm::dvec3{0, 1, 0}));
}

TEST_CASE("a colour map colours each face, and a curve style its tube") {
  const Model model = model_of(
      product(1, "WALL", "#10,#12") +
          "#10=IFCTRIANGULATEDFACESET([CARTESIANPOINTLIST3D(((0,0,0),(4,0,0),(0,4,0),(4,4,0)))],$,$"
          ",((1,2,3),(2,4,3)),$);"
          "#11=IFCINDEXEDCOLOURMAP(#10,$,[COLOURRGBLIST(((0,0,1),(1,0,0)))],(2,1));#12=IFCPOLYLINE("
          "(<6,0>,<6,4>));"
          "#13=IFCSTYLEDITEM(#12,([CURVESTYLE($,$,$,[DRAUGHTINGPREDEFINEDCOLOUR('cyan')],$)]),$);",
      {.curve_radius = 0.1});
  CHECK((colour_at(model, 1, 1) == red));
  CHECK((colour_at(model, 3, 3) == blue));
  CHECK((colour_at(model, 6, 2) == glm::dvec3{0, 1, 1}));
}

TEST_CASE("an element has the colour of its material, or else of its type's") {
  const std::string materials =
      material(10, surface_style(shading(red))) +
      material(11, "[PRESENTATIONSTYLEASSIGNMENT((" + surface_style(shading(blue)) + "))]") +
      "#12=IFCMATERIAL('plain');";
  const auto colour = [&](const std::string& records) {
    return style_of(model_of(ball + materials + records)).colour;
  };
  const std::string typed =
      "#2=IFCWALLTYPE('t');#3=IFCRELDEFINESBYTYPE('r',$,$,$,(#1),#2);" + made_of(2, "#11");
  CHECK_FALSE(colour(""));
  CHECK((colour(typed) == blue));
  CHECK((colour(typed + made_of(1, "#10")) == red));
  CHECK((colour(made_of(1, "[MATERIALLIST((#12,#11,#10))]")) == blue));
  CHECK((colour(made_of(1,
                        "[MATERIALLAYERSETUSAGE([MATERIALLAYERSET(([MATERIALLAYER(#10,1.)],["
                        "MATERIALLAYER(#11,2.)],"
                        "[MATERIALLAYER($,3.)]))])]")) == blue));
  CHECK((
      colour(made_of(
          1,
          "[MATERIALPROFILESETUSAGE([MATERIALPROFILESET($,$,([MATERIALPROFILE($,$,#10,$)]))])]")) ==
      red));
  CHECK((colour(made_of(1, "[MATERIALCONSTITUENTSET($,$,([MATERIALCONSTITUENT($,$,#11)]))]")) ==
         blue));
  CHECK_FALSE(colour("#20=IFCMATERIALLIST((#20));" + made_of(1, "#20")));
}

TEST_CASE("the shells and faces of a surface model have their own styles") {
  const Model model = model_of(
      product(1, "WALL", "#10") + "#10=IFCSHELLBASEDSURFACEMODEL((#11,#12));#11=IFCOPENSHELL((" +
      square_face(0) + "," + square_face(2) + "));#12=IFCOPENSHELL((" + square_face(4) + "));" +
      styled(20, "#11", surface_style(shading(red))) +
      styled(21, square_face(2), surface_style(shading(blue))) +
      styled(22, "#10", surface_style(shading(green))));
  CHECK((colour_at(model, 0.5, 0.5) == red));
  CHECK((colour_at(model, 2.5, 0.5) == blue));
  CHECK((colour_at(model, 4.5, 0.5) == green));
}

TEST_CASE("the faces of a curved brep have their own styles") {
  const BrepWriter w;
  const auto rim = w.rim({0, 0, 0}, w.z, w.x);
  const std::string dome = w.face(w.sphere({0, 0, 0}, w.z, 1), {{rim}});
  const std::string brep = w.brep({w.face(w.plane({0, 0, 0}, -w.z), {{-rim}}), dome});
  const Model model =
      model_of(product(1, "WALL", brep) + styled(20, dome, surface_style(shading(blue))) +
               styled(21, brep, surface_style(shading(red))));
  CHECK(status_of(model) == Status::exact);
  CHECK((colour_along(model, {0.2, 0.2, 0}, {0, 0, -1}) == blue));
  CHECK((colour_along(model, {0.2, 0.2, 0}, {0, 0, 1}) == red));
}

TEST_CASE("each side of a sheet has its own style, and one for the back alone serves both") {
  const std::string sheet = product(1, "WALL", "#10") +
                            "#10=IFCSHELLBASEDSURFACEMODEL(([OPENSHELL((" + square_face(0) +
                            "))]));";
  for (const std::string side : {"POSITIVE", "BOTH"}) {
    const Model model = model_of(
        sheet + styled(20, "#10", side_style("NEGATIVE", red) + "," + side_style(side, blue)));
    CHECK((colour_along(model, {0.5, 0.5, 0}, {0, 0, -1}) == blue));
    CHECK((colour_along(model, {0.5, 0.5, 0}, {0, 0, 1}) == red));
  }
  CHECK((colour_at(model_of(sheet + styled(20, "#10", side_style("NEGATIVE", red))), 0.5, 0.5) ==
         red));
}

TEST_CASE("a face that a cut made has the style of the item that it lies in") {
  const std::string left = block("0,0,0", "1,1,1");
  const std::string right = block("1,0,0", "1,1,1");
  const Model model = model_of(
      product(1, "WALL", left + "," + right + "," + block("2,0,0", "1,1,1")) +
      product(2, "OPENINGELEMENT", block("-1,0.3,0.5", "5,0.4,1")) +
      "#3=IFCRELVOIDSELEMENT('r',$,$,$,#1,#2);" + styled(20, left, surface_style(shading(red))) +
      styled(21, right, surface_style(shading(blue))) + made_of(1, "#10") +
      material(10, surface_style(shading(green))));
  check_distance(model, {1.5, 0.5, 0.6}, 0.1);
  CHECK((colour_at(model, 0.5, 0.5) == red));
  CHECK((colour_at(model, 1.5, 0.5) == blue));
  CHECK((colour_at(model, 2.5, 0.5) == green));
}

TEST_CASE("a face shows the layer that it lies in") {
  const bool negative = GENERATE(false, true);
  const auto layered = [&](const std::string& body) {
    return model_of(product(1, "WALL", body, "[LOCALPLACEMENT($,@<100,50,0>)]") +
                    material(10, surface_style(shading(red))) +
                    material(11, surface_style(shading(green))) +
                    material(12, surface_style(shading(blue))) +
                    made_of(1, fmt::format("[MATERIALLAYERSETUSAGE([MATERIALLAYERSET((["
                                           "MATERIALLAYER(#10,0.02)],[MATERIALLAYER(#11,0.25)],"
                                           "[MATERIALLAYER(#12,0.03)]))],.AXIS2.,.{}.,0.)]",
                                           negative ? "NEGATIVE" : "POSITIVE")));
  };
  const Model layered_wall = layered(block("0,0,0", "4,0.3,3"));
  CHECK((colour_at(layered_wall, 102, 50.01) == (negative ? blue : red)));
  CHECK((colour_at(layered_wall, 102, 50.15) == green));
  // A round body is no flat stack, so only its two sides are known.
  for (const Model& model : {layered_wall, layered("[SPHERE(@<2,0,1>,1)]")}) {
    CHECK((colour_along(model, {102, 50, 1}, {0, 1, 0}) == (negative ? blue : red)));
    CHECK((colour_along(model, {102, 50, 1}, {0, -1, 0}) == (negative ? red : blue)));
  }
}

TEST_CASE(
    "an item takes the constituent that its aspect is named after, in each element that shares "
    "it") {
  const std::string frame = block("0,0,0", "1,1,1");
  const std::string pane = block("2,0,0", "1,1,1");
  const auto aspect = [](int id, const std::string& item, const std::string& name) {
    return fmt::format(
        "#{}=IFCSHAPEASPECT(([SHAPEREPRESENTATION(#900001,'Body','CSG',({}))]),'{}',$,.T.,$);", id,
        item, name);
  };
  const auto constituents = [](int first, int second) {
    return fmt::format(
        "[MATERIALCONSTITUENTSET($,$,([MATERIALCONSTITUENT('Frame',$,#{})],[MATERIALCONSTITUENT('"
        "Pane',$,#{})]))]",
        first, second);
  };
  const Model model = model_of(
      product(1, "WINDOW", frame + "," + pane) +
      product(2, "WINDOW", frame + "," + pane, "[LOCALPLACEMENT($,@<0,5,0>)]") +
      aspect(20, frame, "Frame") + aspect(21, pane, "Pane") +
      material(10, surface_style(shading(red))) + material(11, surface_style(shading(blue))) +
      made_of(1, constituents(10, 11)) + made_of(2, constituents(11, 10)));
  CHECK((colour_at(model, 0.5, 0.5) == red));
  CHECK((colour_at(model, 2.5, 0.5) == blue));
  CHECK((colour_at(model, 0.5, 5.5) == blue));
  CHECK((colour_at(model, 2.5, 5.5) == red));
}

TEST_CASE("a texture map lays its own image on a face, corner by corner") {
  const std::string sense = GENERATE(".T.", ".F.");
  const std::string image = "[PIXELTEXTURE(.F.,.F.,$,$,$,1,2,3,(\"00000FF\",\"0FF0000\"))]";
  const std::string faces = product(1, "WALL",
                                    "[FACEBASEDSURFACEMODEL(([CONNECTEDFACESET((" +
                                        square_face(0, sense) + "," + square_face(2) + "))]))]");
  const std::string turned =
      "[TEXTUREVERTEX((0.,0.))],[TEXTUREVERTEX((0.,1.))],[TEXTUREVERTEX((1.,1.))]";
  const auto map = [&](const std::string& vertices) {
    return "#20=IFCTEXTUREMAP((" + image + "),(" + vertices + ")," + square_face(0, sense) + ");";
  };
  const Model model = model_of(faces + map(turned + ",[TEXTUREVERTEX((1.,0.))]") +
                               made_of(1, "#10") + material(10, surface_style(shading(green))));
  CHECK(glm::distance(model.scene.raycast({{0.2, 0.7, 1}, {0, 0, -1}}).uv, {0.7, 0.2}) < 1e-9);
  CHECK((colour_at(model, 0.1, 0.5) == blue));
  CHECK((colour_at(model, 0.9, 0.5) == red));
  CHECK((colour_at(model, 2.5, 0.5) == green));
  const Model broken = model_of(faces + map(turned));
  CHECK_THAT(findings(broken),
             Says("#20 IfcTextureMap: it does not have one vertex for each corner"));
  CHECK(status_of(broken) == Status::exact);

  const Model old = model_of(faces + "#20=IFCVERTEXBASEDTEXTUREMAP((" + turned +
                                 ",[TEXTUREVERTEX((1.,0.))]),(<0,0,0>,<1,0,0>,<1,1,0>,<0,1,0>));",
                             {}, {.schema = "IFC2X3"});
  CHECK(glm::distance(old.scene.raycast({{0.2, 0.7, 1}, {0, 0, -1}}).uv, {0.7, 0.2}) < 1e-9);
}

TEST_CASE("a colour in one surface style and an image in another both count") {
  const Model model = model_of(
      ball + made_of(1, "#10") +
      material(
          10,
          surface_style(shading(red)) + "," +
              surface_style(
                  "[SURFACESTYLEWITHTEXTURES(([PIXELTEXTURE(.T.,.T.,$,$,$,1,1,1,(\"080\"))]))]")));
  CHECK((style_of(model).colour == red));
  CHECK(texels_of(model) == Bytes{128, 128, 128, 255});
}

TEST_CASE("a rendering style gives transparency") {
  const std::string glass =
      surface_style("[SURFACESTYLERENDERING([COLOURRGB($,0,0,1)],0.75,$,$,$,$,$,$,.GLASS.)]");
  CHECK(style_of(model_of(ball + made_of(1, "#10") + material(10, glass))).transparency == 0.75);
}

TEST_CASE("a pixel texture starts at its bottom row, with one to four channels") {
  const auto texels = [](const std::string& rest, const Header& header = {}) {
    return texels_of(model_of(textured_ball("[PIXELTEXTURE(.T.,.T.," + rest + ")]"), {}, header));
  };
  CHECK(texels(R"($,$,$,1,2,3,("00000FF","0ff0000"))") == flag.rgba);
  CHECK(texels(R"(.TEXTURE.,$,1,2,4,("00000FFFF","0FF0000FF"))", {.schema = "IFC2X3"}) ==
        flag.rgba);
  CHECK(texels(R"($,$,$,2,1,1,("010","020"))") == Bytes{16, 16, 16, 255, 32, 32, 32, 255});
  CHECK(texels(R"($,$,$,1,1,2,("01080"))") == Bytes{16, 16, 16, 128});
  // Rows are missing; alpha comes first; and a white mask, which only looks a little like that.
  CHECK(texels(R"($,$,$,1,9,3,("00000FF","0ff0000"))") == flag.rgba);
  CHECK(texels(R"($,$,$,2,1,4,("0FF101010","0FF202020"))") ==
        Bytes{16, 16, 16, 255, 32, 32, 32, 255});
  CHECK(texels(R"($,$,$,1,1,4,("0FFFFFF10"))") == Bytes{255, 255, 255, 16});
  CHECK(texels(R"('NORMAL',$,$,1,1,1,("010"))").empty());
}

TEST_CASE("a blob texture is decoded, with its repeats and its transform") {
  std::string hex = "0";
  for (const std::uint8_t byte : flag.png()) hex += fmt::format("{:02X}", byte);
  const std::string records = textured_ball(
      "[BLOBTEXTURE(.F.,.T.,'DIFFUSE',[CARTESIANTRANSFORMATIONOPERATOR2DNONUNIFORM({0,1},$,<0.5,0."
      "25>,2.,3.)],$,'PNG',\"" +
      hex + "\")]");
  const Model model = model_of(records, {}, in_millimetres);
  REQUIRE(texels_of(model) == flag.rgba);
  const Style style = style_of(model);
  CHECK((style.colour == glm::dvec3{1}));
  CHECK_FALSE(style.texture->repeat_s);
  CHECK(style.texture->repeat_t);
  CHECK(glm::distance(style.texture->transform * glm::dvec3{1, 1, 1}, {0.5 - 3, 0.25 + 2, 1}) <
        1e-12);
  CHECK(texels_of(model_of(records, {.textures = false})).empty());
}

TEST_CASE("an image is looked for beside the model or in its archive") {
  const Scratch folder;
  folder.put("maps/a b.png", flag_file());
  folder.put("c.png", flag_file());
  for (const std::string url : {"maps/a b.png", R"(.\\maps\\a b.png)", "maps/a%20b.png",
                                R"(C:\\Users\\me\\c.png)", "file:///home/me/c.png"}) {
    CAPTURE(url);
    const std::string text = file_of(textured_ball(image_at(url)));
    CHECK(texels_of(load(folder.put("model.ifc", text))) == flag.rgba);
    CHECK(texels_of(load_bytes(zipped({{"in/m.ifc", text},
                                       {"in/maps/a b.png", flag_file()},
                                       {"in/C.PNG", flag_file()}}))) == flag.rgba);
  }
}

TEST_CASE("an image that is missing, remote or outside the model's folder is a warning") {
  const Scratch folder;
  const std::filesystem::path outside = folder.put("secret.png", flag_file());
  folder.put("model/text.png", "no image");
  std::filesystem::create_symlink(outside, folder / "model/link.png");
  const std::pair<std::string, const char*> cases[] = {
      {"missing.png", "not beside"},  {"https://example.invalid/a.png", "remote"},
      {"../secret.png", "leads out"}, {"%2E%2E/secret.png", "leads out"},
      {"link.png", "leads out"},      {outside, "not beside"},
      {"text.png", "not a PNG"}};
  for (const auto& [url, cause] : cases) {
    const Model model = load(folder.put("model/m.ifc", file_of(textured_ball(image_at(url)))));
    CAPTURE(url);
    CHECK(texels_of(model).empty());
    CHECK(status_of(model) == Status::exact);
    CHECK_THAT(findings(model), Says("IfcImageTexture") && Says(cause));
  }
}

TEST_CASE("styles that use one image share it") {
  const Scratch folder;
  folder.put("a.png", flag_file());
  const std::string second =
      "[SURFACESTYLEWITHTEXTURES(([IMAGETEXTURE(.T.,.T.,'DIFFUSE',$,$,'a.png')]))]";
  const Model model =
      load(folder.put("m.ifc", file_of(textured_ball(image_at("a.png")) +
                                       product(2, "WALL", "[SPHERE($,1)]") + made_of(2, "#11") +
                                       material(11, surface_style(shading(red) + "," + second)))));
  REQUIRE(style_of(model).texture);
  CHECK(model.scene.elements()[1].style.texture == style_of(model).texture);
  CHECK((model.scene.elements()[1].style.colour == red));
}

TEST_CASE("indexed texture maps give each corner its coordinates") {
  const std::string points = "[CARTESIANPOINTLIST3D(((0,0,0),(4,0,0),(0,4,0)))]";
  const std::string list = "[TEXTUREVERTEXLIST(((0,2),(0,0),(2,0)))]";
  const std::string triangles = "#10=IFCTRIANGULATEDFACESET(" + points + ",$,$,((1,2,3)),$);";
  const std::pair<std::string, glm::dvec2> cases[] = {
      {triangles + "#11=IFCINDEXEDTRIANGLETEXTUREMAP((),#10," + list + ",((2,3,1)));", {0.5, 1}},
      {triangles + "#11=IFCINDEXEDTRIANGLETEXTUREMAP((),#10," + list + ",$);", {1, 0.5}},
      {"#10=IFCPOLYGONALFACESET(" + points +
           ",$,(#12),$);#12=IFCINDEXEDPOLYGONALFACE((1,2,3));"
           "#11=IFCINDEXEDPOLYGONALTEXTUREMAP((),#10," +
           list + ",([TEXTURECOORDINATEINDICES((2,3,1),#12)]));",
       {0.5, 1}}};
  for (const auto& [records, uv] : cases) {
    const Hit hit =
        model_of(product(1, "WALL", "#10") + records).scene.raycast(Ray{{1, 2, 1}, {0, 0, -1}});
    CHECK(glm::distance(hit.uv, uv) < 1e-5);
  }
}

TEST_CASE("the triangles of a terrain keep their colours and textures beside a hole") {
  const auto terrain = [](const std::string& map) {
    return model_of(product(1, "SLAB", "#10") +
                    "#10=IFCTRIANGULATEDIRREGULARNETWORK([CARTESIANPOINTLIST3D(((0,0,0),(4,0,0),(4,"
                    "4,0),(0,4,0),"
                    "(2,2,0)))],$,.F.,((1,2,5),(2,3,5),(3,4,5),(4,1,5)),$,(-1,0,-2,0));#11=" +
                    map + ";");
  };
  // With a row for each triangle, as the specification has it, or for each that is no hole.
  const Model coloured = terrain(
      fmt::format("IFCINDEXEDCOLOURMAP(#10,$,[COLOURRGBLIST(((1,0,0),(0,1,0),(0,0,1)))],({}))",
                  GENERATE("1,2,1,3", "2,3")));
  CHECK(findings(coloured).find("IfcIndexedColourMap") == std::string::npos);
  CHECK((colour_at(coloured, 3.5, 2) == green));
  CHECK((colour_at(coloured, 0.5, 2) == blue));

  const Model mapped = terrain(
      "IFCINDEXEDTRIANGLETEXTUREMAP((),#10,[TEXTUREVERTEXLIST(((0,0),(1,0),(1,1),(0,1),(0.5,0.5)))]"
      ",$)");
  const glm::dvec2 uv = mapped.scene.raycast({{0.5, 2, 1}, {0, 0, -1}}).uv;
  CHECK(findings(mapped).find("does not match") == std::string::npos);
  CHECK(glm::distance(uv, glm::dvec2{0.125, 0.5}) < 1e-9);
}

}  // namespace ifcsdf::test

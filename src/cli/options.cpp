#include "cli/options.h"

#include <utility>

#include "base/text.h"
#include "base/words.h"
#include "cli/groups.h"
#include "cli/subcommands.h"
#include "ifc/facts/filter_syntax.h"
#include "ifc/facts/keys.h"

namespace ifcsdf::cli {
namespace {

using Text = std::string_view;
constexpr auto optional = Option::Use::optional;
constexpr auto required = Option::Use::required;
constexpr auto repeated = Option::Use::repeated;

/// An option whose value is one of some words, which are in the order of the enum's values.
template <class Field>
Option choice(std::string name, const std::string& words, std::string help, Field field) {
  return {std::move(name), words, std::move(help), [=](Request& r, Text text) {
            using Enum = std::remove_reference_t<decltype(field(r))>;
            field(r) = static_cast<Enum>(parse_choice(text, words));
          }};
}

Option model() {
  return {"MODEL", "", "One or more .ifc or .ifczip files, which make one scene",
          [](Request& r, Text text) { r.models.emplace_back(text); }, Option::Use::several};
}

Option input(std::string name, std::string help) {
  return {std::move(name), "", std::move(help), [](Request& r, Text text) { r.input = text; },
          Option::Use::last};
}

Option output(std::string help, Option::Use use) {
  return {"-o,--output", "FILE", std::move(help),
          [](Request& r, Text text) {
            r.output = text;
            r.has_output = true;
          },
          use};
}

Option max_distance(std::string help) {
  return {"--max-distance", "M", std::move(help),
          [](Request& r, Text text) { r.max_distance = parse_limit(text); }};
}

Option size() {
  return {"--size", "WxH", "In pixels (1600x1200)", [](Request& r, Text text) {
            const glm::ivec2 pixels = parse_size(text);
            r.render.width = r.slice.width = pixels.x;
            r.render.height = r.slice.height = pixels.y;
          }};
}

Option plane(std::string name, const std::string& help) {
  return {std::move(name), "PLANE", help + ": z=1.2, X,Y,Z:NX,NY,NZ or storey:NAME",
          [](Request& r, Text text) { r.plane = parse_plane(text); }};
}

Option fuse(std::string help = "Take the elements as one solid, whose joints are no surface") {
  return {"--fuse", "", std::move(help), [](Request& r, Text) { r.fuses = true; }};
}

std::string checked_filter(Text text) {
  static_cast<void>(ifc::parse_filter(text));
  return std::string{text};
}

std::string checked_key(Text text) {
  ifc::check_key(text);
  return std::string{text};
}

Option field(const std::string& what) {
  return {"--field", "KEY", "Add " + what + " type, material, storey, Set.Property or other key",
          [](Request& r, Text text) { r.fields.push_back(checked_key(text)); }, repeated};
}

void add_place(Request& request, Text text) {
  const std::size_t equals = text.rfind('=');
  if (equals == Text::npos || equals == 0 || equals + 1 == text.size())
    throw UsageError{excerpt(text) + " is not a model and a matrix, such as pipes.ifc=pose.txt"};
  const std::filesystem::path model = text.substr(0, equals);
  for (const auto& [earlier, matrix] : request.places) {
    if (earlier == model) throw UsageError{model.string() + " is placed twice"};
  }
  request.places.emplace_back(model, text.substr(equals + 1));
}

OptionGroup common() {
  return {
      "Common options",
      {
          {"--include", "FILTER",
           "Only these: a class, a GlobalId, or a selector as 'IfcWall, material=Brick'",
           [](Request& r, Text text) { r.load.include.push_back(checked_filter(text)); }, repeated},
          {"--exclude", "FILTER", "Not these",
           [](Request& r, Text text) { r.load.exclude.push_back(checked_filter(text)); }, repeated},
          {"--place", "MODEL=FILE", "Move one of the models by the 4x4 matrix in a file", add_place,
           repeated},
          {"--pyramid-origin", "centre|corner",
           "Where a pyramid's placement is on its base (centre)",
           [](Request& r, Text text) {
             r.load.pyramid_origin = static_cast<PyramidOrigin>(
                 text == "center" ? 0 : parse_choice(text, "centre|corner"));
           }},
          {"--threads", "N", "The most threads to use (all)",
           [](Request& r, Text text) { r.threads = parse_whole(text, 1, 4096); }},
          {"--strict", "", "Fail if any element is partial or skipped",
           [](Request& r, Text) { r.strict = true; }},
          {"-q,--quiet", "", "Print only warnings and errors",
           [](Request& r, Text) { r.quiet = true; }},
      }};
}

OptionGroup reading() {
  return {"Reading the input",
          {
              {"--units", "UNIT",
               "m, cm, mm, km, in, ft, us-ft, or a length in metres (the file's, or m)",
               [](Request& r, Text text) { r.file.unit = parse_unit(text); }},
              {"--transform", "FILE", "A 4x4 matrix that moves the input, once in metres",
               [](Request& r, Text text) { r.transform = text; }},
              choice(
                  "--frame", "project|map", "With map, undo the model's IfcMapConversion (project)",
                  [](Request & r) -> auto& { return r.file.frame; }),
              {"--columns", "LIST", "The coordinates' columns in text, by name or number: 3,2,4",
               [](Request& r, Text text) {
                 for (const Text column : split(text, ",")) {
                   r.file.columns.emplace_back(stripped(column));
                 }
               }},
              {"--separator", "NAME", "In text: comma, semicolon, tab, space or bar (found out)",
               [](Request& r, Text text) { r.file.separator = parse_separator(text); }},
              {"--decimal", "point|comma", "The decimal mark in text (found out)",
               [](Request& r, Text text) { r.file.decimal = parse_decimal(text); }},
          }};
}

Subcommand info_command() {
  return {
      "info",
      "List a model's elements, and what could not be read",
      run_info,
      {{"Options",
        {model(),
         output("A table with a row for each element, or with --by for each sum: .csv", optional),
         field("each element's"),
         {"--by", "KEY", "Sum volumes and areas by this key, as CSV",
          [](Request& r, Text text) { r.sum_keys.push_back(checked_key(text)); }, repeated},
         {"--json", "", "Print every element as JSON", [](Request& r, Text) { r.json = true; }},
         {"--measure", "", "Add each element's volume, area and centroid",
          [](Request& r, Text) { r.measures = true; }},
         fuse("Measure exposed areas, and the volume of all elements as one solid")}},
       common()},
      "  ifcsdf info house.ifc\n"
      "  ifcsdf info house.ifc --measure --include IfcSlab\n"
      "  ifcsdf info house.ifc -o elements.csv --measure --field Pset_WallCommon.FireRating\n"
      "  ifcsdf info house.ifc --include material=Concrete --by storey --by class\n"
      "  ifcsdf info house.ifc --json --include IfcWall"};
}

Option tolerance(std::string help) {
  return {"--tolerance", "[CLASS=]M", std::move(help),
          [](Request& r, Text text) {
            const std::size_t equals = text.find('=');
            if (equals == Text::npos) {
              r.report.tolerance = parse_not_negative(text);
              return;
            }
            const Text type = text.substr(0, equals);
            if (!is_a(type, "IfcProduct"))
              throw UsageError{excerpt(type) + " is no class of IFC products"};
            r.report.class_tolerances.emplace_back(type,
                                                   parse_not_negative(text.substr(equals + 1)));
          },
          repeated};
}

/// `needs` is the option without which there is no report.
OptionGroup report_options(const std::string& needs) {
  return {
      "The report",
      {
          {"--report", "FILE", "How each element was built: .html, .json, .csv or .bcf",
           [](Request& r, Text text) { r.reports.emplace_back(text); }, repeated},
          {"--from", "X,Y,Z", "Where the scanner stood, in the points' own frame and unit",
           [](Request& r, Text text) { r.scan.stations.push_back(parse_vector(text)); }, repeated,
           needs},
          {"--search", "M", "How far from its place an element is looked for (0.3)",
           [](Request& r, Text text) { r.report.search = parse_not_negative(text); }, optional,
           needs},
          {"--registered", "", "The scan is on survey control: never question or correct its pose",
           [](Request& r, Text) { r.report.registered = true; }, optional, needs},
          {"--since", "FILE", "An earlier report as .json: tell what is new, and what is resolved",
           [](Request& r, Text text) { r.since = text; }, optional, needs},
          {"--bands", "M,M,...", "Tolerance bands (half, one and two tolerances)",
           [](Request& r, Text text) {
             for (const Text band : split(text, ","))
               r.report.bands.push_back(parse_positive(band));
           },
           optional, needs},
          {"--cell", "M", "The grain of coverage and heat maps (0.1)",
           [](Request& r, Text text) { r.report.cell = parse_positive(text); }, optional, needs},
          {"--min-points", "N", "The fewest points that give an element a verdict (5)",
           [](Request& r, Text text) { r.report.min_points = parse_whole(text, 1, 1'000'000); },
           optional, needs},
      }};
}

Subcommand inspect_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          input("POINTS", "The scan, in one file or several; - for standard input"),
          output("Also write each point with the element that explains it", optional),
          tolerance("How far off an element, or one of a class, may be built (0.01)"),
          {"--align", "", "Align the scan to the model first",
           [](Request& r, Text) { r.aligns = true; }},
      }};
  return {"inspect",
          "Tell from a scan which elements are in place, displaced, deformed or missing",
          run_inspect,
          {main, report_options(""), reading(), common()},
          "  ifcsdf inspect house.ifc scan.e57 --report report.html\n"
          "  ifcsdf inspect house.ifc scan.las --from 2,2,1.6 --tolerance 0.02 --tolerance "
          "IfcColumn=0.005"};
}

Subcommand classify_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          input("POINTS", "Text, PLY, LAS, PTX, PCD or npy; - for standard input"),
          output("Text, .ply, .las or .npy (CSV on standard output)", optional),
          tolerance("A point this near a surface is on it (0.01)"),
          max_distance(
              "A point further out is far (unlimited; for a report, 10 tolerances or 0.1)"),
          {"--rooms", "", "Add the IfcSpace and the storey that each point is in",
           [](Request& r, Text) { r.locates = true; }},
          field("the element's"),
          fuse(),
      }};
  return {"classify",
          "Label each point with its element and signed distance",
          run_classify,
          {main, report_options("--report"), reading(), common()},
          "  ifcsdf classify house.ifc points.csv\n"
          "  ifcsdf classify house.ifc scan.las -o labelled.las --fuse\n"
          "  ifcsdf classify house.ifc scan.las --report report.html -o labelled.las\n"
          "  ifcsdf classify house.ifc scan.xyz --units mm --tolerance 0.02 -o labelled.ply"};
}

Subcommand align_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          input("POINTS", "The scan, in one file or several; - for standard input"),
          output("The 4x4 matrix, as --transform reads it (standard output)", optional),
          {"--from", "X,Y,Z", "Where the scanner stood, in the points' own frame and units",
           [](Request& r, Text text) { r.scan.stations.push_back(parse_vector(text)); }, repeated},
          {"--dof", "4|6", "Degrees of freedom: 4 for a level scan, 6 for a tilted one (4)",
           [](Request& r, Text text) { r.dof = parse_choice(text, "4|6") == 0 ? 4 : 6; }},
      }};
  return {"align",
          "Find the matrix that moves a scan onto the model",
          run_align,
          {main, reading(), common()},
          "  ifcsdf align house.ifc scan.las -o pose.txt --from 0,0,0\n"
          "  ifcsdf align hotel.ifc room.ply -o pose.txt --transform rough.txt --dof 6"};
}

Subcommand clash_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("The pairs, worst first: .csv or .json (CSV on standard output)", optional),
          {"--report", "FILE", "The pairs with pictures: .html or .bcf; or .json or .csv",
           [](Request& r, Text text) { r.reports.emplace_back(text); }, repeated},
          {"--clearance", "M", "List pairs that are nearer than this (0)",
           [](Request& r, Text text) { r.clash.clearance = parse_finite(text); }},
          {"--tolerance", "M", "A gap or an overlap of no more than this is a touch (0.001)",
           [](Request& r, Text text) { r.clash.tolerance = parse_not_negative(text); }},
          {"--touching", "", "List pairs that touch too",
           [](Request& r, Text) { r.clash.touching = true; }},
          {"--between", "FILTER", "One of each pair is among these (all)",
           [](Request& r, Text text) { add_filter(r, Group::between, checked_filter(text)); },
           repeated},
          {"--and", "FILTER", "And the other among these (all)",
           [](Request& r, Text text) { add_filter(r, Group::against, checked_filter(text)); },
           repeated},
          {"--ignore", "whole|connected|file",
           "Leave out pairs within one whole, of connected elements, or within one file",
           [](Request& r, Text text) {
             r.clash.ignore.push_back(
                 static_cast<ClashRelation>(1 + parse_choice(text, "whole|connected|file")));
           },
           repeated},
          {"--since", "FILE", "An earlier report as .json: tell what is new, and what is resolved",
           [](Request& r, Text text) { r.since = text; }},
          field("both elements'"),
          {"--fail", "", "Exit with status 3 if any pair is listed, or with --since a new one",
           [](Request& r, Text) { r.fails_on_clash = true; }},
      }};
  return {
      "clash",
      "List the elements that overlap, are too near, or are there twice",
      run_clash,
      {main, common()},
      "  ifcsdf clash house.ifc pipes.ifc --report clashes.html\n"
      "  ifcsdf clash *.ifc --ignore file --since week-1.json -o week-2.json --report week-2.bcf\n"
      "  ifcsdf clash house.ifc --between IfcFlowSegment --and IfcBeam --clearance 0.05 --fail\n"
      "  ifcsdf clash house.ifc --between IfcSpace --and IfcFurniture"};
}

/// Lets a length be column:NAME, which gives each ray its own.
Option or_column(Option option, std::string job::RayColumns::*column) {
  option.value += "|column:NAME";
  option.set = [=, set = option.set](Request& r, Text text) {
    constexpr Text prefix = "column:";
    if (!text.starts_with(prefix) || text == prefix) return set(r, text);
    r.ray_columns.*column = text.substr(prefix.size());
  };
  return option;
}

Subcommand raycast_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          input("RAYS", "Rows of ox,oy,oz,dx,dy,dz as text or npy; - for standard input"),
          output("Text or .npy (CSV on standard output)", optional),
          {"--method", ray_methods, "Solve for the hit, or march along the distance field (exact)",
           [](Request& r, Text text) {
             r.ray_method = static_cast<RayMethod>(parse_choice(text, ray_methods));
           }},
          or_column({"--radius", "M", "Move a ball of this radius along each ray, until it touches",
                     [](Request& r, Text text) { r.rays.radius = parse_not_negative(text); }},
                    &job::RayColumns::radius),
          {"--min-distance", "M", "Ignore nearer hits (0)",
           [](Request& r, Text text) { r.rays.min_distance = parse_not_negative(text); }},
          or_column(max_distance("Ignore further hits (unlimited)"),
                    &job::RayColumns::max_distance),
          field("the element's"),
          fuse(),
      }};
  return {"raycast",
          "Find what each ray hits first",
          run_raycast,
          {main, reading(), common()},
          "  ifcsdf raycast house.ifc rays.csv -o hits.csv\n"
          "  echo 2,2,20,0,0,-1 | ifcsdf raycast house.ifc -"};
}

OptionGroup camera() {
  return {"Camera",
          {
              choice(
                  "--view", views, "Where to look from (iso)",
                  [](Request & r) -> auto& { return r.render.camera.view; }),
              {"--eye", "X,Y,Z", "Where the camera is",
               [](Request& r, Text text) { r.render.camera.eye = parse_vector(text); }},
              {"--target", "X,Y,Z", "What it looks at",
               [](Request& r, Text text) { r.render.camera.target = parse_vector(text); }},
              {"--up", "X,Y,Z", "What is up in the picture",
               [](Request& r, Text text) { r.render.camera.up = parse_vector(text); }},
              {"--fov", "DEGREES", "The vertical angle of a perspective view",
               [](Request& r, Text text) { r.render.camera.fov = parse_positive(text) * degree; }},
              {"--ortho", "HEIGHT", "The height of an orthographic view in metres, or fit",
               [](Request& r, Text text) {
                 r.render.camera.ortho = text == "fit" ? 0 : parse_positive(text);
               }},
          }};
}

TextureChoice parse_texture(Text text) {
  const std::size_t equals = text.find('=');
  const bool has_class = equals != Text::npos && lower_case(text).starts_with("ifc") &&
                         text.find_first_of("/.") > equals;
  if (!has_class) return {"", text};
  return {std::string{text.substr(0, equals)}, text.substr(equals + 1)};
}

/// A file's name has a dot, and so has Set.Property.
void set_colour_by(Request& request, Text text) {
  const std::string extension = extension_of(text);
  std::error_code unreadable;
  if (text == "-" || extension == ".csv" || extension == ".tsv" || extension == ".txt" ||
      (text.find_first_of("./") != Text::npos &&
       (text.starts_with('/') || std::filesystem::exists(text, unreadable)))) {
    request.colour_table = text;
  } else {
    request.colour_key = checked_key(text);
  }
}

OptionGroup look() {
  return {
      "Look",
      {
          choice(
              "--shading", shadings, "Soft light, hard shadows, or no light (lit)",
              [](Request & r) -> auto& { return r.render.shading; }),
          {"--offset", "M", "Draw the surface that lies this far outside every element",
           [](Request& r, Text text) { r.render.offset = parse_not_negative(text); }},
          {"--sun", "AZIMUTH,ELEVATION", "In degrees, clockwise from +y and above the horizon",
           [](Request& r, Text text) { r.render.sun = parse_sun(text); }},
          {"--focus", "FILTER", "Frame these elements, and draw the rest as ghosts",
           [](Request& r, Text text) { add_filter(r, Group::focus, checked_filter(text)); },
           repeated},
          {"--colour-by", "KEY|FILE",
           "Colour by a value, with a legend. FILE is CSV of GlobalId,value", set_colour_by},
          {"--colour-column", "NAME|NUMBER", "The column of values, if that FILE has several",
           [](Request& r, Text text) { r.colour_column = text; }},
          {"--background", "COLOUR", "'#rrggbb', '#rrggbbaa' or transparent (#ffffff)",
           [](Request& r, Text text) { r.render.background = parse_colour(text); }},
          {"--texture", "[CLASS=]IMAGE", "Put an image on every element, or on a class",
           [](Request& r, Text text) { r.textures.push_back(parse_texture(text)); }, repeated},
          {"--texture-size", "M", "Its width on shapes with no mapping of their own (1)",
           [](Request& r, Text text) { r.render.texture_size = parse_positive(text); }, optional,
           "--texture"},
          {"--outlines", "", "Draw edges", [](Request& r, Text) { r.render.outlines = true; }},
          plane("--section", "Cut the model"),
          {"--curve-radius", "M", "Draw curve representations, as tubes",
           [](Request& r, Text text) { r.load.curve_radius = parse_positive(text); }},
          {"--samples", "N", "Rays for each pixel; unless 1, edges get more (4)",
           [](Request& r, Text text) {
             r.render.samples = static_cast<int>(parse_whole(text, 1, 1024));
           }},
          choice(
              "--method", ray_methods, "Solve for hits, or march along the distance field (march)",
              [](Request & r) -> auto& { return r.render.method; }),
      }};
}

Subcommand render_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("The picture: .png", required),
          size(),
          {"--depth", "FILE", "Also write metres along the view axis: .pfm or .npy",
           [](Request& r, Text text) { r.depth = text; }},
          {"--normals", "FILE", "Also write world normals: .png",
           [](Request& r, Text text) { r.normals = text; }},
          {"--ids", "FILE", "Also write a colour for each element: .png, and a legend beside it",
           [](Request& r, Text text) { r.ids = text; }},
          {"--steps", "FILE", "Also draw how many steps the marcher took for each pixel: .png",
           [](Request& r, Text text) { r.steps = text; }},
      }};
  return {"render",
          "Draw the model, with no display and no GPU",
          run_render,
          {main, camera(), look(), common()},
          "  ifcsdf render house.ifc -o house.png\n"
          "  ifcsdf render house.ifc -o plan.png --view top --section 'storey:Ground floor'\n"
          "  ifcsdf render house.ifc -o stairs.png --focus IfcStairFlight --colour-by storey\n"
          "  ifcsdf render house.ifc -o brick.png --texture IfcWall=brick.jpg --texture-size 2\n"
          "  ifcsdf render house.ifc -o room.png --eye 2,2,1.6 --target 8,5,1.4 --fov 60 --depth "
          "room.npy"};
}

Subcommand slice_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("The picture: .png", required),
          plane("--plane,--section", "Where (level, at half height)"),
          size(),
          {"--range", "M", "The distance at which the colours end",
           [](Request& r, Text text) { r.slice.range = parse_positive(text); }},
          {"--spacing", "M", "Between contours",
           [](Request& r, Text text) { r.slice.spacing = parse_positive(text); }},
          fuse(),
      }};
  return {"slice",
          "Draw the signed distance on a plane",
          run_slice,
          {main, common()},
          "  ifcsdf slice house.ifc -o field.png --plane z=1.2\n"
          "  ifcsdf slice house.ifc -o field.png --plane 0,4,0:0,-1,0 --spacing 0.25"};
}

Subcommand scan_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("Text, .ply, .las or .npy", required),
          {"--from", "X,Y,Z", "A scanner's station. With none, surfaces are sampled evenly",
           [](Request& r, Text text) { r.scan.stations.push_back(parse_vector(text)); }, repeated},
          {"--points", "N", "How many in all (1000000)",
           [](Request& r, Text text) { r.scan.points = parse_whole(text, 1, 1'000'000'000'000); }},
          {"--noise", "M", "The standard deviation of the range (0)",
           [](Request& r, Text text) { r.scan.noise = parse_not_negative(text); }},
          {"--seed", "N", "The same seed gives the same points (0)",
           [](Request& r, Text text) { r.scan.seed = parse_whole(text, 0, UINT64_MAX); }},
          field("the element's"),
      }};
  return {"scan",
          "Simulate a laser scan, with labels",
          run_scan,
          {main, common()},
          "  ifcsdf scan house.ifc -o scan.las --from 2,2,1.6 --from 8,5,1.6 --noise 0.002\n"
          "  ifcsdf scan house.ifc -o surfaces.ply --points 5e6"};
}

Subcommand grid_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("Distances: .npy or .nrrd. Or a map for ROS: .yaml, and a .pgm beside it",
                 required),
          {"--spacing", "M", "Between points, or the side of a map's cells",
           [](Request& r, Text text) { r.spacing = parse_positive(text); }, required},
          {"--bounds", "X,Y,Z:X,Y,Z", "The least and the greatest corner (the model's)",
           [](Request& r, Text text) { r.bounds = parse_box(text); }},
          {"--heights", "Z0,Z1", "For a map: material between these occupies a cell",
           [](Request& r, Text text) { r.heights = parse_heights(text); }},
          fuse(),
      }};
  return {"grid",
          "Write the signed distance on a grid, or an occupancy map",
          run_grid,
          {main, common()},
          "  ifcsdf grid house.ifc -o field.nrrd --spacing 0.05 --fuse\n"
          "  ifcsdf grid house.ifc -o map.yaml --spacing 0.05 --heights 0.1,1.8 --exclude IfcDoor"};
}

Subcommand mesh_command() {
  const OptionGroup main{
      "Options",
      {
          model(),
          output("The mesh: .glb, .obj, .stl or .ply", required),
          {"--cell", "M", "What is thinner may be lost (about a 500th of the model's size)",
           [](Request& r, Text text) { r.level_set.cell = parse_positive(text); }},
          {"--offset", "M",
           "The surface lies this far outside the model, or if negative inside (0)",
           [](Request& r, Text text) { r.level_set.offset = parse_finite(text); }},
          fuse(),
      }};
  return {"mesh",
          "Write the surface, or an envelope around it, as a closed mesh",
          run_mesh,
          {main, common()},
          "  ifcsdf mesh house.ifc -o house.glb --fuse --cell 0.02\n"
          "  ifcsdf mesh plant.ifc -o clearance.stl --offset 0.3 --include IfcFlowSegment"};
}

Subcommand section_command() {
  const OptionGroup main{"Options",
                         {
                             model(),
                             output("The drawing: .svg or .dxf", required),
                             plane("--plane", "Where (level, at half height)"),
                             fuse("Draw the outline of all elements as one solid, with no joints"),
                         }};
  return {"section",
          "Write the outlines in which a plane cuts the elements, at true scale",
          run_section,
          {main, common()},
          "  ifcsdf section house.ifc -o plan.svg --plane 'storey:Ground floor'\n"
          "  ifcsdf section house.ifc -o section.dxf --plane x=4 --fuse"};
}

}  // namespace

std::vector<Subcommand> subcommands() {
  return {info_command(),  classify_command(), align_command(),  inspect_command(),
          clash_command(), raycast_command(),  render_command(), slice_command(),
          scan_command(),  grid_command(),     mesh_command(),   section_command()};
}

}  // namespace ifcsdf::cli

// The subcommands that write the field as a grid, a map, a mesh or a section.
#include <fmt/format.h>

#include <algorithm>

#include "base/output_file.h"
#include "cli/subcommands.h"

namespace ifcsdf::cli {
namespace {

Model load_for_output(const Request& request, Console& console) {
  const OutputFile draft{request.output};  // So that a bad path fails before the work.
  return load_nonempty_model(request, console, "there is no solid to write");
}

/// The library's messages name an option without these.
constexpr const char* dashes = "--";

void warn_of_losses(const TriangleMesh& mesh, const Scene& scene, Console& console) {
  if (mesh.losses.empty()) return;
  console.warn(fmt::format(
      "the mesh lacks what is thinner than a cell in {}; a smaller --cell, or --offset {:g}, "
      "would keep more",
      counted(mesh.losses.size(), "element"), mesh.cell));
  const std::size_t shown = std::min<std::size_t>(mesh.losses.size(), 10);
  for (const auto& [index, share] : std::span{mesh.losses}.first(shown)) {
    const Element& element = scene.elements()[index];
    console.note(fmt::format("{:5.0f}% of {} {} {}", std::ceil(100 * share), element.ifc_class,
                             element.id, excerpt(element.name)));
  }
  if (shown < mesh.losses.size())
    console.note(fmt::format("  and no more than that of {} others", mesh.losses.size() - shown));
}

}  // namespace

void run_grid(const Request& request, Console& console) {
  const Model model = load_for_output(request, console);
  const GridOptions options{request.bounds,
                            [&](double share) { console.progress("Sampling", share); }};
  if (request.heights) {
    const OccupancyMap map = as_usage(
        [&] { return occupancy_map(model.scene, request.spacing, *request.heights, options); },
        dashes);
    write_map(map, request.output);
    console.note(fmt::format("{} x {} cells of {:g} m from {:.6f}, {:.6f}; {} occupied",
                             map.shape[0], map.shape[1], map.spacing, map.origin.x, map.origin.y,
                             grouped(std::ranges::count(map.occupied, 1))));
  } else {
    const DistanceGrid grid =
        as_usage([&] { return distance_grid(model.scene, request.spacing, options); }, dashes);
    write_grid(grid, request.output);
    console.note(fmt::format("{} x {} x {} points, {:g} m apart, from {:.6f}, {:.6f}, {:.6f}",
                             grid.shape[0], grid.shape[1], grid.shape[2], grid.spacing,
                             grid.origin.x, grid.origin.y, grid.origin.z));
  }
  warn_of_late_problems(model, console);
}

void run_mesh(const Request& request, Console& console) {
  const Model model = load_for_output(request, console);
  LevelSetOptions options = request.level_set;
  options.progress = [&](double share) { console.progress("Meshing", share); };
  const TriangleMesh mesh = as_usage([&] { return level_set(model.scene, options); }, dashes);
  const glm::dvec3 origin = write_mesh(mesh, request.output);
  console.note(fmt::format("{}, from cells of {:g} m", counted(mesh.triangles.size(), "triangle"),
                           mesh.cell));
  if (origin != glm::dvec3{0}) {
    console.warn(
        fmt::format("{} is measured from {:.0f}, {:.0f}, {:.0f}, since the floats of STL are too "
                    "coarse that far out; the other formats keep the project's origin",
                    request.output.string(), origin.x, origin.y, origin.z));
  }
  if (mesh.triangles.empty()) console.warn("the mesh is empty");
  warn_of_losses(mesh, model.scene, console);
  warn_of_late_problems(model, console);
}

void run_section(const Request& request, Console& console) {
  const Model model = load_for_output(request, console);
  const Section cut = section(model.scene, plane_of(request, model, "--plane"));
  write_section(model.scene, cut, request.output);
  std::size_t elements = 0;
  std::size_t outlines = 0;
  std::size_t lines = 0;
  for (const Section::Cut& each : cut.cuts) {
    elements += each.elements.size();
    outlines += each.outlines.size();
    lines += each.lines.size();
  }
  if (cut.cuts.empty()) console.warn("the plane cuts nothing");
  console.note(fmt::format(
      "{} through {}{}", counted(outlines, "closed outline"), counted(elements, "element"),
      lines > 0 ? ", and " + counted(lines, "line") + " of open surfaces" : ""));
  warn_of_late_problems(model, console);
}

}  // namespace ifcsdf::cli

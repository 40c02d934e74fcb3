#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "cli/subcommands.h"
#include "extract/extensions.h"
#include "points/column_names.h"
#include "points/element_table.h"
#include "points/formats.h"
#include "points/same_file.h"
#include "report/extensions.h"

namespace ifcsdf::cli {
namespace {

using FileArgument = std::pair<std::string_view, std::filesystem::path>;

void require(bool holds, std::string_view option, std::string_view cause) {
  if (!holds) throw UsageError{fmt::format("{}: {}", option, cause)};
}

void require_extension(const FileArgument& file, std::string_view extensions) {
  try {
    if (!file.second.empty()) static_cast<void>(checked_extension(file.second, extensions));
  } catch (const Error& error) {
    require(false, file.first, error.what());
  }
}

void check_formats(const Request& request) {
  if (request.subcommand == run_render || request.subcommand == run_slice) {
    if (request.output.has_extension()) require_extension({"--output", request.output}, ".png");
  } else if (request.subcommand == run_info) {
    if (request.output.has_extension()) require_extension({"--output", request.output}, ".csv");
    const bool prints_table =
        request.output == "-" && (request.has_output || !request.sum_keys.empty());
    require(!request.json || !prints_table, "--json",
            "the table needs a file of its own: give -o FILE.csv");
    require(request.sum_keys.empty() || request.fields.empty(), "--field",
            "give either it or --by");
  } else if (request.subcommand == run_clash) {
    if (request.output.has_extension())
      require_extension({"--output", request.output}, report::report_extensions);
  } else if (request.subcommand == run_grid) {
    const bool is_map = extension_of(request.output) == map_extensions;
    require(request.heights || !is_map, "--heights", "a map needs them");
    require_extension({"--output", request.output},
                      request.heights ? map_extensions : grid_extensions);
  } else if (request.subcommand == run_mesh) {
    require_extension({"--output", request.output}, mesh_extensions);
  } else if (request.subcommand == run_section) {
    require_extension({"--output", request.output}, section_extensions);
  } else if (request.subcommand == run_align) {
    for (const std::filesystem::path& input : request.inputs()) {
      require(!points::same_file(request.output, input), "--output",
              fmt::format("{} is also the input", request.output.string()));
    }
  } else {
    const std::string cause = points::unwritable_because(
        request.output,
        request.subcommand == run_raycast ? points::RowKind::rays : points::RowKind::points);
    require(cause.empty(), "--output", cause);
  }
  for (const auto& report : request.reports) {
    require_extension({"--report", report}, report::report_extensions);
  }
  require_extension({"--depth", request.depth}, ".pfm, .npy");
  require_extension({"--normals", request.normals}, ".png");
  require_extension({"--steps", request.steps}, ".png");
  require_extension({"--ids", request.ids}, ".png");
}

void check_files_differ(const Request& request) {
  std::vector<FileArgument> files{{"--transform", request.transform}};
  for (const std::filesystem::path& model : request.models) files.emplace_back("the model", model);
  for (const auto& [model, matrix] : request.places) files.emplace_back("--place", matrix);
  files.emplace_back("--colour-by", request.colour_table);
  for (const TextureChoice& texture : request.textures) {
    files.emplace_back("--texture", texture.image);
  }
  const auto add_output = [&](std::string_view option, const std::filesystem::path& path) {
    for (const auto& [other, other_path] : files) {
      require(!points::same_file(path, other_path), option,
              fmt::format("{} is also {}", path.string(), other));
    }
    files.emplace_back(option, path);
  };
  // Labels may replace the points that they are of, since the output keeps those.
  add_output("--output", request.output);
  for (const std::filesystem::path& input : request.inputs())
    files.emplace_back("the input", input);
  add_output("--output", request.heights ? image_beside(request.output)
                                         : points::element_table_beside(request.output));
  if (!request.fields.empty()) add_output("--output", points::legend_beside(request.output));
  for (const auto& report : request.reports) add_output("--report", report);
  add_output("--depth", request.depth);
  add_output("--normals", request.normals);
  add_output("--steps", request.steps);
  add_output("--ids", request.ids);
  add_output("--ids", request.legend());
}

/// Finds the likely slips before the model is loaded. `render` refuses any other senseless camera.
void check_camera_options(const Camera& camera) {
  require(!camera.fov || !camera.ortho, "--ortho", "give either it or --fov");
  require(!camera.fov || *camera.fov < 180 * degree, "--fov",
          "it must lie between 0 and 180 degrees");
  require(!camera.eye || camera.view == View::iso, "--view", "give either it or --eye");
  require(camera.up != glm::dvec3{0}, "--up", "it must not be zero");
  require(!camera.eye || camera.eye != camera.target, "--target", "it must differ from --eye");
}

}  // namespace

void check(const Request& request) {
  check_formats(request);
  check_files_differ(request);
  check_camera_options(request.render.camera);
  require(request.textures.empty() || (request.colour_key.empty() && request.colour_table.empty()),
          "--colour-by", "give either it or --texture");
  require(request.colour_column.empty() || !request.colour_table.empty(), "--colour-column",
          "it needs a file as --colour-by");
  require(!request.render.sun || request.render.shading != Shading::flat, "--sun",
          "--shading flat has no light");
  const bool solves =
      request.ray_method == RayMethod::exact || request.render.method == RayMethod::exact;
  for (const auto& [name, given] :
       {std::pair{"--radius", request.rays.radius > 0 || !request.ray_columns.radius.empty()},
        {"--offset", request.render.offset > 0},
        {"--steps", !request.steps.empty()}})
    require(!given || !solves, name, "it needs marching, so it does not go with --method exact");
  if (request.subcommand == run_inspect) {
    require(!request.has_output || request.more_inputs.empty(), "--output",
            "it labels one file of points, and not several");
    const bool is_stream = request.input == "-" || std::filesystem::is_fifo(request.input);
    for (const auto& [name, given] :
         {std::pair{"--align", request.aligns}, {"--output", request.has_output}})
      require(!given || !is_stream, name, "it reads the points twice, so they must be in a file");
  } else {
    require(request.report.class_tolerances.empty() || !request.reports.empty(), "--tolerance",
            "one for a class needs --report");
  }
  for (const std::filesystem::path& model : request.models) {
    require(!request.locates || !std::filesystem::is_fifo(model), "--rooms",
            "it reads the model twice, so that must be in a file");
  }
  const double max_distance = request.max_distance.value_or(infinity);
  require(request.rays.min_distance <= max_distance, "--min-distance",
          "it must not exceed --max-distance");
  require(request.reports.empty() || request.report.tolerance <= max_distance, "--max-distance",
          "for a report it must not be less than --tolerance");
  const std::vector<std::string> coordinates = points::coordinate_names(
      request.subcommand == run_raycast ? points::RowKind::rays : points::RowKind::points);
  const std::vector<std::string>& columns = request.file.columns;
  require(columns.empty() || columns.size() == coordinates.size(), "--columns",
          "it must list the columns of " + joined(coordinates, ","));
}

}  // namespace ifcsdf::cli

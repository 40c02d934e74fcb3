// A parsed command line. All of it is checked before any file is opened, as far as that can be done
// without the model.
#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/textures.h"
#include "cli/values.h"
#include "ifcsdf/ifcsdf.h"
#include "job/file_job.h"

namespace ifcsdf::cli {

/// What the command line asks for. Each subcommand reads the part that it has options for.
struct Request {
  void (*subcommand)(const Request&, Console&) = nullptr;
  std::vector<std::filesystem::path> models;
  std::filesystem::path output = "-";
  bool has_output = false;
  bool aligns = false;
  std::vector<std::filesystem::path> more_inputs;  ///< Of the same scan, after `input`.
  std::filesystem::path since;
  LoadOptions load{.textures = false};
  std::vector<std::pair<std::filesystem::path, std::filesystem::path>>
      places;  ///< A model, and its matrix.
  std::vector<std::string> fields;
  std::vector<std::string> sum_keys;  ///< --by.
  std::size_t threads = 0;            ///< 0 for all.
  bool strict = false;
  bool fuses = false;
  bool quiet = false;
  bool json = false;
  bool measures = false;
  bool locates = false;  ///< --rooms.

  std::filesystem::path input;
  FileOptions file;
  std::filesystem::path transform;
  std::optional<double> max_distance;
  RayOptions rays;
  job::RayColumns ray_columns;
  std::optional<RayMethod> ray_method;  ///< If it was given.

  std::vector<std::filesystem::path> reports;
  ReportOptions report;
  ScanOptions scan;
  int dof = AlignOptions{}.dof;

  ClashOptions clash;
  bool fails_on_clash = false;

  RenderOptions render;
  std::vector<TextureChoice> textures;
  std::optional<PlaneChoice> plane;
  std::string colour_key;              ///< If --colour-by is a key.
  std::filesystem::path colour_table;  ///< If it is a file.
  std::string colour_column;
  std::filesystem::path depth;
  std::filesystem::path normals;
  std::filesystem::path ids;
  std::filesystem::path steps;
  SliceOptions slice;

  double spacing = 0;
  std::optional<Box> bounds;
  std::optional<Interval> heights;
  LevelSetOptions level_set;

  [[nodiscard]] std::vector<std::filesystem::path> inputs() const {
    std::vector all{input};
    all.insert(all.end(), more_inputs.begin(), more_inputs.end());
    return all;
  }

  /// For titles.
  [[nodiscard]] std::string model_names() const {
    std::vector<std::string> names(models.size());
    std::ranges::transform(models, names.begin(), &std::filesystem::path::filename);
    return first_few(names);
  }

  /// The table that goes with `ids`.
  [[nodiscard]] std::filesystem::path legend() const {
    return ids.empty() ? ids : std::filesystem::path{ids}.replace_extension(".legend.csv");
  }
};

/// Nothing if the words only ask for help or the version, which is then printed.
/// Throws UsageError.
[[nodiscard]] std::optional<Request> parse(const std::vector<std::string>& words);

/// Throws UsageError if options contradict each other, or an output would destroy an input.
void check(const Request& request);

}  // namespace ifcsdf::cli

// Labels files of points that may be larger than memory: text, PLY, LAS, PTX, PCD and npy.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ifcsdf/codecs.h"
#include "ifcsdf/model.h"
#include "ifcsdf/report.h"

namespace ifcsdf {

enum class CoordinateFrame : std::uint8_t {
  project,  ///< The model's own.
  map,      ///< That of `Model::to_map`, which is then undone.
};

/// How to read a point file. `unit`, `transform` and `frame` apply in that order.
struct FileOptions {
  /// Metres in one unit of the file. If unset, the units that the file or its format states.
  /// Failing those, it is the map's unit in the map frame, and otherwise 1.
  std::optional<double> unit{};
  glm::dmat4 transform{1};  ///< Moves the points, once they are in metres.
  CoordinateFrame frame = CoordinateFrame::project;

  // For text. Whatever is not given is found out from the file.
  std::vector<std::string> columns{};  ///< x, y and z, by name or by number from 1.
  std::optional<char> separator{};     ///< ',', ';', '\t', '|', or ' ' for any run of blanks.
  std::optional<char> decimal{};       ///< '.' or ','.

  /// If set, takes a line for whatever is assumed, left out or suspect. Calls come one at a time,
  /// but on any thread.
  std::function<void(const std::string&)> warn{};

  /// If set, called now and then, on any thread, with the share that is done. It may throw, to
  /// stop.
  std::function<void(double)> progress{};

  Codecs codecs{};
};

struct ClassifyFileOptions {
  std::optional<double> tolerance{};  ///< If unset, the report's, or else 0.01.

  /// If unset, the report's, or else unlimited. It must not be less than the report's.
  std::optional<double> max_distance{};

  /// If set, a report on the model's scene. It gains all the points, or none if the call throws.
  Report* report = nullptr;

  FileOptions file{};

  /// For the report: where the scanner stood, in the file's own coordinates. The report gains those
  /// that the file itself states too.
  std::vector<glm::dvec3> stations{};

  /// If set, the output gains each point's space and storey, as `locate` finds them in this model.
  const Model* rooms = nullptr;

  /// Keys, each of which adds its value for the point's element to the output. A binary format gets
  /// the value's code, and a legend.
  std::vector<std::string> fields{};
};

/// How many points are in each State.
struct StateCounts {
  std::uint64_t outside = 0;
  std::uint64_t on = 0;
  std::uint64_t inside = 0;
  std::uint64_t far = 0;
  std::uint64_t invalid = 0;

  [[nodiscard]] bool operator==(const StateCounts&) const = default;
};

/// Classifies the points of a file, and counts them by state. Unless `output` is empty, it gets the
/// points with their labels, whole or not at all, in the format that its extension names. The path
/// "-" is standard input or output. Throws Error, naming the file, the place and the cause.
StateCounts classify_file(const Model& model, const std::filesystem::path& input,
                          const std::filesystem::path& output = {},
                          const ClassifyFileOptions& options = {});

/// Labels a file whose points the report already holds, as `Report::explain` does.
StateCounts explain_file(const Model& model, const Report& report,
                         const std::filesystem::path& input, const std::filesystem::path& output,
                         const FileOptions& options = {});

}  // namespace ifcsdf

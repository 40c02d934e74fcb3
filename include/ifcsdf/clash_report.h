#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

struct ClashReportOptions {
  std::string title = "Clashes";

  /// If set, called now and then with the share of the pictures that are drawn. It may throw, to
  /// stop.
  std::function<void(double)> progress{};

  /// Keys, whose values for both elements CSV and JSON then give.
  std::vector<std::string> fields{};
};

/// Writes clashes of the scene, whole or not at all, in the format that the extension names: .html,
/// .bcf, .json or .csv. Throws Error.
void write_clashes(const Scene& scene, std::span<const Clash> clashes,
                   const std::filesystem::path& path, const ClashReportOptions& options = {});

}  // namespace ifcsdf

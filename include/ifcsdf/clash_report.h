#pragma once

#include <filesystem>
#include <functional>
#include <optional>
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

  /// If not empty, an earlier report as JSON. Each pair is then new or open, and all but CSV also
  /// give those that are resolved.
  std::filesystem::path since{};

  /// How the clashes were found. The page states it, and an earlier pair is resolved only if its
  /// clearance and tolerance would no longer list it.
  std::optional<ClashOptions> search{};
};

/// Writes clashes of the scene, whole or not at all, in the format that the extension names: .html,
/// .bcf, .json or .csv. Throws Error.
void write_clashes(const Scene& scene, std::span<const Clash> clashes,
                   const std::filesystem::path& path, const ClashReportOptions& options = {});

/// Those whose pair an earlier report, as JSON, does not have. Throws Error.
[[nodiscard]] std::vector<Clash> new_clashes(const Scene& scene, std::span<const Clash> clashes,
                                             const std::filesystem::path& since);

}  // namespace ifcsdf

// What has become of the pairs of an earlier report.
#pragma once

#include <span>

#include "ifcsdf/scene.h"
#include "report/clashes/earlier_clashes.h"

namespace ifcsdf::report {

/// For each clash the index of the earlier pair of the same two elements, or nothing if it is new.
/// What only touched then is new if it overlaps now.
[[nodiscard]] std::vector<std::optional<std::size_t>> match_clashes(const Scene& scene,
                                                                    std::span<const Clash> clashes,
                                                                    const EarlierClashes& earlier);

struct ClashChanges {
  std::vector<std::optional<EarlierClash>> earlier;  ///< For each clash. Nothing if it is new.

  /// Not listed now, since an element has moved, changed or gone from its file.
  std::vector<EarlierClash> resolved;

  /// Not listed now, but perhaps only since a file, a filter or an option is another.
  std::vector<EarlierClash> not_checked;
};

[[nodiscard]] ClashChanges compare_clashes(const Scene& scene, std::span<const Clash> clashes,
                                           const EarlierClashes& earlier,
                                           const ClashOptions& search);

}  // namespace ifcsdf::report

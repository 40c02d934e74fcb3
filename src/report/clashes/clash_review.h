// A list of clashes with all that its reports say of it, so that several formats work it out once.
#pragma once

#include <map>

#include "ifcsdf/clash_report.h"
#include "points/fields.h"
#include "report/clashes/clash_changes.h"
#include "report/clashes/clash_groups.h"

namespace ifcsdf::report {

/// The worst groups have a close-up, so that a report is quick to make and to send.
inline constexpr std::size_t max_close_ups = 60;

/// The clashes must outlive it.
class ClashReview {
 public:
  /// `earlier` is what `options.since` holds. Throws Error if a clash is not of the scene.
  ClashReview(const Scene& searched, std::span<const Clash> listed, ClashReportOptions given,
              const std::optional<EarlierClashes>& earlier);

  [[nodiscard]] bool is_new(std::size_t clash) const { return changes && !changes->earlier[clash]; }
  [[nodiscard]] std::size_t count_new(std::span<const std::size_t> some) const;

  /// "new" or "open", or empty with no earlier report.
  [[nodiscard]] std::string_view since(std::size_t clash) const;

  /// The name of an element's file, with its folder if another file has that name too.
  [[nodiscard]] const std::string& file_of(std::int32_t element) const;

  /// PNG files, for the first groups. They are drawn when they are first asked for.
  [[nodiscard]] const std::vector<std::vector<std::uint8_t>>& close_ups();

  const Scene scene;
  const std::span<const Clash> clashes;
  const ClashReportOptions options;
  const std::vector<points::Field> fields;
  const std::vector<ClashGroup> groups;
  const std::vector<std::optional<std::size_t>> group_of;  ///< For each clash.
  const std::map<std::string, std::string> files;          ///< From paths to names.
  const std::vector<std::string> distant_files;            ///< A warning for each.
  const std::optional<ClashChanges> changes;

 private:
  std::vector<std::vector<std::uint8_t>> close_ups_;
};

/// Throws Error unless each clash has two elements with bodies, and finite figures.
void check_clashes(const Scene& scene, std::span<const Clash> clashes);

}  // namespace ifcsdf::report

// Tells apart the storeys that share a name, as those of several buildings or files may.
#pragma once

#include <map>

#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// In metres. Storeys of one name that are nearer are one storey, whose level the trades measure to
/// the structure or to the finish.
inline constexpr double same_storey_height = 0.5;

class StoreyNames {
 public:
  explicit StoreyNames(std::span<const Storey> storeys);

  /// The index of the storey of that name which is nearest to an elevation, or -1.
  [[nodiscard]] std::int32_t nearest(const std::string& name, double elevation) const;

  /// " at 5.910 m" if the name also comes at another height, and otherwise nothing.
  [[nodiscard]] const std::string& suffix(std::size_t storey) const { return suffixes_[storey]; }

 private:
  std::map<std::string, std::multimap<double, std::int32_t>> by_name_;
  std::vector<std::string> suffixes_;
};

}  // namespace ifcsdf::ifc

#include "ifc/model/storey_names.h"

#include <fmt/format.h>

#include "ifcsdf/rooms.h"

namespace ifcsdf {

ifc::StoreyNames::StoreyNames(std::span<const Storey> storeys) : suffixes_(storeys.size()) {
  for (std::int32_t i = 0; i < std::ssize(storeys); ++i)
    by_name_[storeys[i].name].emplace(storeys[i].elevation, i);
  for (const auto& [name, heights] : by_name_) {
    double level = heights.begin()->first;
    if (heights.rbegin()->first - level < same_storey_height) continue;
    for (const auto& [elevation, index] : heights) {
      if (elevation - level >= same_storey_height) level = elevation;
      // Adding zero turns what rounds to -0 into 0.
      suffixes_[index] = fmt::format("{}at {:.3f} m", name.empty() ? "" : " ",
                                     std::round(level * 1000) / 1000 + 0.0);
    }
  }
}

std::int32_t ifc::StoreyNames::nearest(const std::string& name, double elevation) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return -1;
  const auto above = found->second.lower_bound(elevation);
  if (above == found->second.begin()) return above->second;
  const auto below = std::prev(above);
  const bool is_below =
      above == found->second.end() || elevation - below->first < above->first - elevation;
  return (is_below ? below : above)->second;
}

std::vector<std::string> storey_labels(std::span<const Storey> storeys) {
  const ifc::StoreyNames names{storeys};
  std::vector<std::string> labels;
  labels.reserve(storeys.size());
  for (const Storey& storey : storeys) labels.push_back(storey.name + names.suffix(labels.size()));
  return labels;
}

}  // namespace ifcsdf

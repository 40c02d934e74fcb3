// The searches of boundary evaluation end at work limits, so that no solid takes for ever. What
// they have found by then is kept, and the limit is noted here for the element's status.
#pragma once

#include <string_view>
#include <vector>

namespace ifcsdf {

struct LimitsReached {
  bool tracing = false;
  bool splitting = false;
  bool fitting = false;
  bool overlaps = false;
  bool comparing = false;

  void add(const LimitsReached& other) {
    tracing |= other.tracing;
    splitting |= other.splitting;
    fitting |= other.fitting;
    overlaps |= other.overlaps;
    comparing |= other.comparing;
  }

  [[nodiscard]] std::vector<std::string_view> names() const {
    std::vector<std::string_view> names;
    if (tracing) names.emplace_back("tracing where two curved faces cross");
    if (splitting) names.emplace_back("splitting the edges of a face");
    if (fitting) names.emplace_back("fitting arcs to a curve");
    if (overlaps) names.emplace_back("finding where a shell passes through itself");
    if (comparing) names.emplace_back("comparing pairs of faces");
    return names;
  }
};

}  // namespace ifcsdf

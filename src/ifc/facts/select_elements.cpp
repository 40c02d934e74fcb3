#include <algorithm>

#include "ifc/facts/scene_facts.h"
#include "ifcsdf/keys.h"

namespace ifcsdf {

std::vector<std::int32_t> select_elements(const Scene& scene, std::string_view filter,
                                          const std::function<void(const std::string&)>& warn) {
  ifc::FilterMatcher matcher{filter};
  ifc::SceneFacts facts;
  std::vector<std::int32_t> chosen;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    if (matcher.matches(facts.candidate(scene.elements()[i]))) chosen.push_back(i);
  }
  for (const auto& lines : {facts.damage(), matcher.misses(ifc::FilterMatcher::Use::in_scene)}) {
    if (warn) std::ranges::for_each(lines, warn);
  }
  return chosen;
}

}  // namespace ifcsdf

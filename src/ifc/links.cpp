#include "ifc/links.h"

#include <algorithm>

namespace ifcsdf::ifc {

Links::Links(const Document& document, Class from, int index, std::optional<int> far_end) {
  for (const Entity holder : document.all(from)) {
    const std::optional<Entity> source = far_end ? holder[*far_end].find() : holder;
    if (!source) continue;
    const auto add = [&](step::Value value) {
      if (const std::optional<std::uint64_t> id = value.reference()) {
        links_.push_back({*id, *source});
      }
    };
    const step::Value value = holder[index].value();
    add(value);
    if (!value.is_list()) continue;
    for (step::Value item = value.first(); !item.at_end(); item = item.next()) add(item);
  }
  std::ranges::stable_sort(links_, {}, &Link::target);
}

std::vector<Entity> Links::all(Entity target) const {
  std::vector<Entity> sources;
  auto link = std::ranges::lower_bound(links_, target.id(), {}, &Link::target);
  for (; link != links_.end() && link->target == target.id(); ++link) {
    sources.push_back(link->source);
  }
  return sources;
}

std::optional<Entity> Links::first(Entity target) const {
  const auto link = std::ranges::lower_bound(links_, target.id(), {}, &Link::target);
  if (link == links_.end() || link->target != target.id()) return {};
  return link->source;
}

}  // namespace ifcsdf::ifc

#include "ifc/inverse_attribute.h"

#include <algorithm>

namespace ifcsdf::ifc {

InverseAttribute::InverseAttribute(const Document& document, Class from, int index,
                                   std::optional<int> other_end) {
  for (const Entity holder : document.all(from)) {
    const std::optional<Entity> source = other_end ? holder[*other_end].find() : holder;
    if (!source) continue;
    const auto add = [&](step::Value value) {
      if (const std::optional<std::uint64_t> id = value.reference()) {
        references_.push_back({*id, *source});
      }
    };
    const step::Value value = holder[index].value();
    add(value);
    if (!value.is_list()) continue;
    for (step::Value item = value.first(); !item.at_end(); item = item.next()) add(item);
  }
  std::ranges::stable_sort(references_, {}, &Reference::target);
}

std::vector<Entity> InverseAttribute::all(Entity target) const {
  std::vector<Entity> sources;
  auto reference = std::ranges::lower_bound(references_, target.id(), {}, &Reference::target);
  for (; reference != references_.end() && reference->target == target.id(); ++reference) {
    sources.push_back(reference->source);
  }
  return sources;
}

std::optional<Entity> InverseAttribute::first(Entity target) const {
  const auto reference = std::ranges::lower_bound(references_, target.id(), {}, &Reference::target);
  if (reference == references_.end() || reference->target != target.id()) return {};
  return reference->source;
}

}  // namespace ifcsdf::ifc

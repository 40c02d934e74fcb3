// The colourings that a scene's own elements give, or a list of texts.
#include "ifcsdf/colouring.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/unicode.h"

namespace ifcsdf {
namespace {

/// The categories are the texts in that field of the elements, in the order of their bytes.
Colouring by_field(const Scene& scene, std::string title, std::string Element::*field) {
  std::vector<std::string> texts;
  std::map<std::string, double> indices;
  for (const Element& element : scene.elements()) {
    texts.push_back(canonical_text(element.*field));
    if (!texts.back().empty()) indices[texts.back()];
  }
  Colouring colouring{std::move(title)};
  for (auto& [text, index] : indices) {
    index = static_cast<double>(colouring.categories.size());
    colouring.categories.push_back(text);
  }
  for (const std::string& text : texts)
    colouring.values.push_back(text.empty() ? NAN : indices[text]);
  return colouring;
}

}  // namespace

Colouring Colouring::by_text(std::span<const std::optional<std::string>> texts) {
  Colouring colouring;
  std::map<std::string, double> indices;
  for (const std::optional<std::string>& text : texts) {
    if (!text) {
      colouring.values.push_back(NAN);
      continue;
    }
    const auto [known, is_new] = indices.try_emplace(canonical_text(*text), indices.size());
    if (is_new) colouring.categories.push_back(known->first);
    colouring.values.push_back(known->second);
  }
  return colouring;
}

Colouring Colouring::by_class(const Scene& scene) {
  return by_field(scene, "Class", &Element::ifc_class);
}

Colouring Colouring::by_storey(const Scene& scene) {
  Colouring colouring = by_field(scene, "Storey", &Element::storey);
  std::vector<std::vector<double>> bottoms(colouring.categories.size());
  for (std::int32_t element = 0; element < std::ssize(colouring.values); ++element) {
    const double storey = colouring.values[element];
    if (!std::isnan(storey))
      bottoms[static_cast<std::size_t>(storey)].push_back(scene.bounds(element).min.z);
  }
  // A scene has no storeys, so one's level is taken as the median of its elements' bottoms.
  std::multimap<double, std::size_t> by_level;
  for (std::size_t storey = 0; storey < bottoms.size(); ++storey) {
    std::ranges::sort(bottoms[storey]);
    by_level.emplace(bottoms[storey][bottoms[storey].size() / 2], storey);
  }
  std::vector<std::string> names;
  std::vector<double> ranks(bottoms.size());
  for (const auto& [level, storey] : by_level) {
    ranks[storey] = static_cast<double>(names.size());
    names.push_back(colouring.categories[storey]);
  }
  colouring.categories = std::move(names);
  for (double& value : colouring.values) {
    if (!std::isnan(value)) value = ranks[static_cast<std::size_t>(value)];
  }
  return colouring;
}

}  // namespace ifcsdf

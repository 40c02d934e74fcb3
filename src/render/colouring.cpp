// The colourings that a scene's own elements give, or a list of texts.
#include "ifcsdf/colouring.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.h"
#include "base/unicode.h"
#include "ifcsdf/keys.h"

namespace ifcsdf {
namespace {

/// A scene has no storeys, so one's level is taken as the median of its elements' bottoms.
void order_by_height(const Scene& scene, Colouring& colouring) {
  std::vector<std::vector<double>> bottoms(colouring.categories.size());
  for (std::int32_t element = 0; element < std::ssize(colouring.values); ++element) {
    const double storey = colouring.values[element];
    if (!std::isnan(storey))
      bottoms[static_cast<std::size_t>(storey)].push_back(scene.bounds(element).min.z);
  }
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

Colouring Colouring::by_key(const Scene& scene, std::string_view key,
                            const std::function<void(const std::string&)>& warn) {
  const auto [categories, codes] = key_values(scene, key, warn);
  const bool are_numbers = std::ranges::all_of(
      categories, [](const KeyValue& value) { return value_number(value).has_value(); });
  Colouring colouring{std::string{key}};
  if (key.find('.') == std::string_view::npos) colouring.title[0] = upper_case(key[0]);
  for (const KeyValue& value : categories) {
    if (!are_numbers) colouring.categories.push_back(canonical_text(value_text(value)));
  }
  for (const std::int32_t code : codes)
    colouring.values.push_back(code < 0      ? NAN
                               : are_numbers ? value_number(categories[code]).value_or(NAN)
                                             : code);
  if (equal_ignoring_case(key, "storey")) order_by_height(scene, colouring);
  return colouring;
}

Colouring Colouring::by_class(const Scene& scene) { return by_key(scene, "class"); }

Colouring Colouring::by_storey(const Scene& scene) { return by_key(scene, "storey"); }

}  // namespace ifcsdf

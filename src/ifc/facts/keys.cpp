#include "ifc/facts/keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.h"
#include "base/unicode.h"
#include "base/words.h"
#include "ifc/facts/scene_facts.h"
#include "scene/provenance.h"

namespace ifcsdf {
namespace ifc {
namespace {

constexpr std::string_view plain_keys[] = {"class",          "name",   "type",     "material",
                                           "classification", "storey", "building", "group",
                                           "whole",          "file"};

bool is_property_key(std::string_view key) { return key.find('.') != std::string_view::npos; }

/// In small letters, or nothing for an attribute or a property.
std::string plain_key(std::string_view key) {
  const std::string word = lower_case(key);
  return std::ranges::count(plain_keys, word) > 0 ? word : "";
}

/// A name may hold dots, and need not be in quotes as it must in a filter.
Values property_values(std::string_view key, Entity product, const Facts& facts) {
  const auto after = [](std::string_view text,
                        const std::string& name) -> std::optional<std::string_view> {
    if (text.starts_with('"' + name + '"')) return text.substr(name.size() + 2);
    return text.starts_with(name) ? std::optional{text.substr(name.size())} : std::nullopt;
  };
  const std::vector<Property> found = facts.properties(
      product,
      {[&](const std::string& set) { return after(key, set).value_or("").starts_with('.'); },
       [&](const std::string& set, const std::string& name) {
         return after(after(key, set).value_or(".").substr(1), name) == "";
       }});
  return found.empty() ? Values{} : found[0].values;
}

Values values_in_file(const std::string& key, Entity product, const Facts& facts) {
  if (is_property_key(key)) return property_values(key, product, facts);
  Values values;
  const auto add_names = [&](std::span<const Entity> entities, int index) {
    for (const Entity entity : entities) values.emplace_back(entity[index].text());
  };
  if (key == "name") {
    add_names({&product, 1}, 2);
  } else if (key == "type") {
    if (const std::optional<Entity> type = facts.type_of(product)) add_names({&*type, 1}, 2);
  } else if (key == "material") {
    add_names(facts.materials(product), 0);
  } else if (key == "group") {
    add_names(facts.groups(product), 2);
  } else if (key == "building") {
    if (const std::optional<Entity> building = facts.relationships().building(product))
      add_names({&*building, 1}, 2);
  } else if (key == "classification") {
    for (const Entity reference : facts.classifications(product)) {
      Values names = classification_names(reference);
      std::erase(names, KeyValue{std::string{}});
      if (!names.empty()) values.push_back(names.back());
    }
  } else {
    values = facts.attribute(product, key);
  }
  return values;
}

KeyValue as_one_value(const Values& values) {
  Values distinct;
  for (const KeyValue& value : values) {
    const auto* text = std::get_if<std::string>(&value);
    if ((text == nullptr || !stripped(*text).empty()) && std::ranges::count(distinct, value) == 0)
      distinct.push_back(value);
  }
  if (distinct.size() < 2) return distinct.empty() ? KeyValue{} : distinct[0];
  std::vector<std::string> texts;
  std::ranges::transform(distinct, std::back_inserter(texts), value_text);
  return joined(texts, ", ");
}

KeyValue value_for(const std::string& key, const Element& element, SceneFacts& facts) {
  if (key == "class") return as_one_value({element.ifc_class});
  if (key == "storey") return as_one_value({storey_label(element)});
  if (key == "file") return as_one_value({element.file ? element.file->string() : ""});
  if (key == "name" && !element.name.empty()) return element.name;
  if (key == "GlobalId") return as_one_value({element.id});
  const Candidate candidate = facts.candidate(element);
  for (std::size_t i = 0; candidate.file.facts && i < candidate.lineage.size(); ++i) {
    const Entity product = entity_of(candidate.lineage[i], candidate.file);
    KeyValue value = as_one_value(values_in_file(key, product, candidate.file.facts()));
    if (value != KeyValue{}) return value;
  }
  return {};
}

/// The name of each element's outermost whole, with its GlobalId if the name alone would not do.
Values wholes_of(std::span<const Element> elements, SceneFacts& facts) {
  std::vector<std::pair<std::string, std::string>> wholes(elements.size());
  std::map<std::string, std::set<std::string>> ids_by_name;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Candidate candidate = facts.candidate(elements[i]);
    if (candidate.lineage.size() == 1) continue;
    const Subject& whole = candidate.lineage.back();
    wholes[i] = {entity_of(whole, candidate.file)[2].text(), whole.id};
    ids_by_name[wholes[i].first].insert(whole.id);
  }
  Values values;
  for (const auto& [name, id] : wholes) {
    values.push_back(
        as_one_value({name.empty()                    ? id
                      : ids_by_name[name].size() == 1 ? name
                                                      : fmt::format("{} ({})", name, id)}));
  }
  return values;
}

std::string describe_lack(std::string_view key, std::span<const Element> elements,
                          SceneFacts& facts) {
  constexpr std::size_t most_elements_searched = 5000;
  std::set<std::string> keys;
  for (std::size_t i = 0; is_property_key(key) && i < elements.size();
       i += 1 + elements.size() / most_elements_searched) {
    const Candidate candidate = facts.candidate(elements[i]);
    for (std::size_t k = 0; candidate.file.facts && k < candidate.lineage.size(); ++k) {
      for (const Property& property :
           candidate.file.facts().properties(entity_of(candidate.lineage[k], candidate.file), {}))
        keys.insert(property.set + '.' + property.name);
    }
  }
  keys.erase(std::string{key});
  return fmt::format(
      "no element has a value for the key \"{}\"{}", abridged(key),
      keys.empty() ? ""
                   : "; the nearest keys are " + nearest_texts(key, {keys.begin(), keys.end()}));
}

/// Texts that read the same are one category, and so are 1 and 1.0. Each has a rank to sort by.
Categorical categorised(Values values, const std::function<double(std::size_t)>& rank) {
  const bool has_reals = std::ranges::any_of(
      values, [](const KeyValue& value) { return std::holds_alternative<double>(value); });
  std::map<KeyValue, std::pair<std::size_t, std::int32_t>> firsts_and_codes;
  std::vector<const std::int32_t*> codes(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == KeyValue{}) continue;
    if (const auto* whole = std::get_if<std::int64_t>(&values[i]); whole != nullptr && has_reals)
      values[i] = static_cast<double>(*whole);
    const auto* text = std::get_if<std::string>(&values[i]);
    codes[i] =
        &firsts_and_codes.try_emplace(text != nullptr ? canonical_text(*text) : values[i], i, 0)
             .first->second.second;
  }
  std::multimap<double, std::pair<std::size_t, std::int32_t>*> ranked;
  for (auto& [value, entry] : firsts_and_codes) ranked.emplace(rank(entry.first), &entry);
  Categorical result;
  for (const auto& [order, entry] : ranked) {
    entry->second = static_cast<std::int32_t>(result.categories.size());
    result.categories.push_back(values[entry->first]);
  }
  for (const std::int32_t* code : codes) result.codes.push_back(code != nullptr ? *code : -1);
  return result;
}

}  // namespace

void check_key(std::string_view key) {
  if (!plain_key(key).empty() || is_property_key(key)) return;
  for (int type = IfcProduct; is_a(static_cast<Class>(type), IfcProduct); ++type) {
    for (const Version version : {Version::ifc2x3, Version::ifc4, Version::ifc4x3}) {
      if (std::ranges::count(attribute_names(static_cast<Class>(type), version), key) > 0) return;
    }
  }
  throw Error{fmt::format("{} is no key: give {}, an attribute such as Tag, or Set.Property",
                          excerpt(key), fmt::join(plain_keys, ", "))};
}

}  // namespace ifc

std::string value_text(const KeyValue& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "TRUE" : "FALSE";
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

std::optional<double> value_number(const KeyValue& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
  const auto* real = std::get_if<double>(&value);
  return real != nullptr ? std::optional{*real} : std::nullopt;
}

Categorical key_values(const Scene& scene, std::string_view key,
                       const std::function<void(const std::string&)>& warn) {
  ifc::check_key(key);
  const std::string name = ifc::plain_key(key).empty() ? std::string{key} : ifc::plain_key(key);
  const std::span<const Element> elements = scene.elements();
  ifc::SceneFacts facts;
  ifc::Values values = name == "whole" ? ifc::wholes_of(elements, facts) : ifc::Values{};
  for (std::size_t i = values.size(); i < elements.size(); ++i)
    values.push_back(ifc::value_for(name, elements[i], facts));
  Categorical result = ifc::categorised(std::move(values), [&](std::size_t i) {
    const bool has_height = name == "storey" && elements[i].provenance;
    return has_height ? elements[i].provenance->storey_elevation.value_or(0) : 0;
  });
  if (!warn) return result;
  if (result.categories.empty() && !elements.empty())
    warn(ifc::describe_lack(key, elements, facts));
  std::ranges::for_each(facts.damage(), warn);
  return result;
}

}  // namespace ifcsdf

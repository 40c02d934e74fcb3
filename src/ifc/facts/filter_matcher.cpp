#include "ifc/facts/filter_matcher.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "base/words.h"

namespace ifcsdf::ifc {
namespace {

using FacetKind = Facet::Kind;

/// For suggestions: how many are given, and from how many values or products at most.
constexpr std::size_t most_suggestions = 5;
constexpr std::size_t most_noted = 5000;

std::optional<double> number_in(std::string_view text) {
  text = stripped(text);
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return {};
  return step::Value{std::string{text} + ");"}.number();
}

/// Only numbers have an order.
bool compares(const KeyValue& value, Comparison comparison, const Term& term) {
  if (term.pattern) return term.pattern->matches(value_text(value));
  if (term.kind != Term::Kind::text) return value == KeyValue{term.kind == Term::Kind::truth};
  const bool takes_equal = comparison != Comparison::less && comparison != Comparison::greater;
  if (const auto* flag = std::get_if<bool>(&value))
    return takes_equal && term.text == (*flag ? "1" : "0");
  if (const auto* text = std::get_if<std::string>(&value)) {
    return comparison == Comparison::contains ? text->find(term.text) != std::string::npos
                                              : takes_equal && *text == term.text;
  }
  const std::optional<double> number = value_number(value);
  const std::optional<double> other = number_in(term.text);
  if (!number || !other) return false;
  if (*number == *other) return takes_equal;
  return *number < *other ? comparison == Comparison::less || comparison == Comparison::at_most
                          : comparison == Comparison::greater || comparison == Comparison::at_least;
}

/// What a facet is compared with.
struct Operands {
  Values values;
  Values aliases;  ///< These match too, but are no use as suggestions.

  void add(Attribute attribute) {
    std::ranges::copy(values_in(attribute.value()), std::back_inserter(values));
  }

  void add_names(std::span<const Entity> objects) {
    for (const Entity object : objects) {
      add(object[2]);
      aliases.emplace_back(object[0].text());
    }
  }
};

Operands operands_of(const Facet& facet, Entity product, const Facts& facts) {
  Operands found;
  if (facet.kind == FacetKind::attribute) {
    found.values = facts.attribute(product, facet.name.text);
  } else if (facet.kind == FacetKind::property) {
    std::vector<Property> properties = facts.properties(
        product,
        {[&](const std::string& set) { return facet.set.matches(set); },
         [&](const std::string&, const std::string& name) { return facet.name.matches(name); },
         !facet.set.pattern, facet.name.pattern.has_value()});
    if (!properties.empty()) found.values = std::move(properties[0].values);
  } else if (facet.kind == FacetKind::material) {
    for (const Entity material : facts.materials(product)) {
      found.add(material[0]);
      found.add(material[2]);  // Its category.
    }
  } else if (facet.kind == FacetKind::classification) {
    for (const Entity reference : facts.classifications(product))
      std::ranges::copy(classification_names(reference), std::back_inserter(found.values));
  } else if (facet.kind == FacetKind::type) {
    if (const std::optional<Entity> type = facts.type_of(product)) found.add_names({&*type, 1});
  } else if (facet.kind == FacetKind::storey) {
    found.add_names(facts.relationships().above(product, IfcBuildingStorey));
  } else {
    found.add_names(facet.kind == FacetKind::location ? facts.locations(product)
                    : facet.kind == FacetKind::group  ? facts.groups(product)
                                                      : facts.parents(product));
  }
  return found;
}

Operands operands_of(const Facet& facet, const Subject& subject, const FileFacts& file) {
  if (facet.kind == FacetKind::file) {
    if (file.path.empty()) return {};
    return {{file.path.filename().string()}, {file.path.stem().string(), file.path.string()}};
  }
  if (file.facts) return operands_of(facet, entity_of(subject, file), file.facts());
  const bool is_attribute = facet.kind == FacetKind::attribute;
  const bool is_place = facet.kind == FacetKind::location || facet.kind == FacetKind::storey;
  const std::string text = is_place                                        ? subject.element->storey
                           : is_attribute && facet.name.text == "Name"     ? subject.element->name
                           : is_attribute && facet.name.text == "GlobalId" ? subject.id
                                                                           : "";
  return {text.empty() ? Values{} : Values{text}, {}};
}

bool any_compares(const Facet& facet, const Operands& operands) {
  if (facet.value.kind == Term::Kind::null)
    return operands.values.empty() && operands.aliases.empty();
  const auto holds = [&](const KeyValue& value) {
    return compares(value, facet.comparison, facet.value);
  };
  const auto is_name = [&](const KeyValue& value) {
    return facet.kind == FacetKind::storey
               ? equal_ignoring_case(value_text(value), facet.value.text)
               : holds(value);
  };
  return std::ranges::any_of(operands.values, is_name) ||
         std::ranges::any_of(operands.aliases, holds);
}

/// IFC2X3 has only general classes for services, such as IfcFlowSegment. There it is an element's
/// type, such as IfcPipeSegmentType, that says what it is.
bool is_typed_as(const Facet& word, const Subject& subject, const FileFacts& file) {
  if (!file.is_ifc2x3 || !attribute_names(word.type, Version::ifc2x3).empty()) return false;
  const Class type_class = class_named(std::string{name_of(word.type)} + "Type");
  if (attribute_names(type_class, Version::ifc2x3).empty()) return false;
  const std::optional<Entity> type = file.facts().type_of(entity_of(subject, file));
  return type && type->is(type_class);
}

bool is_named_by(const Facet& word, const Subject& subject, const FileFacts& file) {
  if (word.type != unknown_class)
    return is_a(subject.type, word.type) || is_typed_as(word, subject, file);
  return subject.id == word.name.text ||
         (subject.type == unknown_class && equal_ignoring_case(subject.ifc_class, word.name.text));
}

bool looks_like_global_id(std::string_view word) {
  return word.size() == 22 && word[0] >= '0' && word[0] <= '3';
}

bool is_word(const Facet& facet) { return facet.kind == FacetKind::word; }
bool adds(const Facet& facet) { return is_word(facet) && !facet.is_negated; }

std::string nearest_values(const Term& wanted, const std::set<KeyValue>& known) {
  std::vector<std::pair<double, std::string>> numbers;
  std::vector<std::string> texts;
  const std::optional<double> target = number_in(wanted.text);
  for (const KeyValue& value : known) {
    texts.push_back(value_text(value));
    if (const std::optional<double> number = value_number(value); number && target)
      numbers.emplace_back(std::abs(*number - *target), texts.back());
  }
  if (numbers.empty() && !std::holds_alternative<bool>(*known.rbegin()))
    return nearest_texts(wanted.text, std::move(texts));
  std::ranges::sort(numbers);
  if (!numbers.empty()) texts.resize(std::min(numbers.size(), most_suggestions));
  for (std::size_t i = 0; i < std::min(texts.size(), numbers.size()); ++i)
    texts[i] = numbers[i].second;
  return joined(texts, ", ");
}

}  // namespace

bool is_physical(Class type) {
  if (is_a(type, IfcElement)) {
    return !is_a(type, IfcVirtualElement) && !is_a(type, IfcFeatureElementSubtraction) &&
           !is_a(type, IfcFeatureElementAddition);
  }
  return is_a(type, IfcProxy) || is_a(type, IfcSite) || type == unknown_class;
}

Entity entity_of(const Subject& subject, const FileFacts& file) {
  return file.facts().document().at(subject.entity);
}

std::string nearest_texts(std::string_view wanted, std::vector<std::string> texts) {
  texts = nearest_spellings(wanted, std::move(texts), most_suggestions);
  for (std::string& text : texts) text = '"' + abridged(text, 100) + '"';
  return joined(texts, ", ");
}

FilterMatcher::FilterMatcher(std::string_view filter) : filter_{filter} {
  for (FacetList& list : parse_filter(filter)) {
    std::vector<Trace> traces(list.facets.size());
    lists_.push_back({std::move(list), std::move(traces)});
  }
}

bool FilterMatcher::matches(const Candidate& candidate) {
  bool any = candidate.lineage[0].id == filter_;
  is_an_id_ = is_an_id_ || any;
  for (const Subject& subject : candidate.lineage) {
    if (!is_a(subject.type, IfcFeatureElement)) classes_.insert(subject.ifc_class);
  }
  for (List& list : lists_) {
    if ((!any || !list.has_matched) && matches(list, candidate)) any = list.has_matched = true;
  }
  return any;
}

bool FilterMatcher::matches(List& list, const Candidate& candidate) {
  const std::span<const Subject> lineage = candidate.lineage;
  const bool is_prefixed = list.facets[0].kind >= FacetKind::layer;
  const bool starts_full = !is_word(list.facets[0]) || std::ranges::none_of(list.facets, adds);
  std::vector<bool> picked(
      lineage.size(), starts_full && (is_prefixed ? candidate.is_physical : candidate.is_default));
  for (std::size_t k = 0; k < list.facets.size(); ++k) {
    const Facet& facet = list.facets[k];
    Trace& trace = list.traces[k];
    for (std::size_t i = 0; i < lineage.size(); ++i) {
      if (!is_word(facet)) {
        picked[i] = picked[i] && passes(facet, lineage[i], candidate.file, trace);
      } else if (is_named_by(facet, lineage[i], candidate.file)) {
        trace.has_matched = true;
        if (facet.is_negated) {
          picked.assign(picked.size(), false);
        } else if (candidate.is_physical || !is_a(IfcElement, facet.type)) {
          picked[i] = true;
        }
      }
    }
  }
  return std::ranges::count(picked, true) > 0;
}

bool FilterMatcher::passes(const Facet& facet, const Subject& subject, FileFacts& file,
                           Trace& trace) {
  trace.is_reached = true;
  if (facet.kind == FacetKind::layer) {
    if (!file.facts) return false;
    const auto [layer, is_new] = file.layers.try_emplace(facet.value.text);
    if (is_new) layer->second = file.facts().on_layer(facet.value.text);
    if (is_new) {
      for (const Entity other : file.facts().document().all(IfcPresentationLayerAssignment))
        trace.values.insert(other[0].text());
    }
    return layer->second.contains(subject.entity);
  }
  const Operands operands = operands_of(facet, subject, file);
  const bool holds = any_compares(facet, operands) != facet.is_negated;
  trace.has_matched = trace.has_matched || holds;
  if (trace.has_matched || trace.values.size() >= most_noted) return holds;
  trace.values.insert(operands.values.begin(), operands.values.end());
  if (trace.values.empty() && file.facts && facet.kind <= FacetKind::property &&
      ++trace.subjects_named <= most_noted)
    note_names(facet, entity_of(subject, file), file.facts(), trace);
  return holds;
}

void FilterMatcher::note_names(const Facet& facet, Entity product, const Facts& facts,
                               Trace& trace) {
  if (facet.kind == FacetKind::property) {
    for (const Property& property : facts.properties(product, {.first_set_only = true}))
      trace.names.insert(property.set + '.' + property.name);
    return;
  }
  for (const std::string_view name : attribute_names(product.type(), facts.document().version())) {
    if (!facts.attribute(product, name).empty()) trace.names.emplace(name);
  }
}

void FilterMatcher::check_word(const Facet& facet) const {
  const std::string& word = facet.name.text;
  if (facet.type != unknown_class || looks_like_global_id(word)) return;
  std::string advice;
  if (lower_case(word).starts_with("ifc")) {
    std::vector<std::string> classes;
    for (int type = IfcProduct; is_a(static_cast<Class>(type), IfcProduct); ++type)
      classes.emplace_back(name_of(static_cast<Class>(type)));
    advice = "; the nearest classes are " + joined(nearest_spellings(word, classes, 3), ", ");
  }
  if (word != filter_) {
    fail_in_filter(filter_, facet.at,
                   excerpt(word) + " is not an IFC class or a GlobalId of this model" + advice);
  }
  throw Error{
      fmt::format("the filter \"{}\" is not an IFC class, a GlobalId of this model, layer:NAME or "
                  "storey:NAME{}",
                  abridged(word), advice)};
}

std::string FilterMatcher::cause_of_miss(const List& list, Use use) const {
  for (std::size_t k = list.facets.size(); k-- > 0;) {
    const Facet& facet = list.facets[k];
    const Trace& trace = list.traces[k];
    if (!trace.is_reached || trace.has_matched) continue;
    const std::string key =
        abridged(facet.kind == FacetKind::property ? facet.set.text + '.' + facet.name.text
                                                   : facet.name.text);
    if (!trace.values.empty())
      return fmt::format("; the nearest values of {} are {}", key,
                         nearest_values(facet.value, trace.values));
    if (trace.names.empty()) return "; none has a value for " + key;
    return fmt::format("; none has a value for {}, and the nearest names are {}", key,
                       nearest_texts(key, {trace.names.begin(), trace.names.end()}));
  }
  const Facet& first = list.facets[0];
  if (!adds(first) || first.type == unknown_class || list.traces[0].has_matched || classes_.empty())
    return {};
  if (use == Use::in_scene && !is_physical(first.type))
    return "; that class is loaded only if it is asked for: see `include`";
  return "; the nearest classes in the model are " +
         joined(nearest_spellings(first.name.text, {classes_.begin(), classes_.end()}, 3), ", ");
}

std::vector<std::string> FilterMatcher::misses(Use use) const {
  std::vector<std::string> lines;
  if (is_an_id_) return lines;
  for (const List& list : lists_) {
    for (std::size_t k = 0; k < list.facets.size(); ++k) {
      if (is_word(list.facets[k]) && !list.traces[k].has_matched) check_word(list.facets[k]);
    }
    const auto is_class = [](const Facet& facet) { return facet.type != unknown_class; };
    if (list.has_matched ||
        (use == Use::to_leave_out && std::ranges::all_of(list.facets, is_class)))
      continue;
    lines.push_back(
        fmt::format("the filter \"{}\" matches {}{}", abridged(list.text),
                    use == Use::in_scene ? "nothing in the scene" : "nothing that has a shape",
                    cause_of_miss(list, use)));
  }
  return lines;
}

}  // namespace ifcsdf::ifc

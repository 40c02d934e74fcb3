#include "ifc/facts/filter_syntax.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "base/words.h"
#include "ifc/limits.h"
#include "ifcsdf/error.h"

namespace ifcsdf::ifc {
namespace {

constexpr std::string_view filter_blanks = " \t\f\r\n";

/// What ends text that has no quotes. A plus also ends the first word of a facet.
constexpr std::string_view text_ends = ",.=<>*! \t\f\r\n";
constexpr std::string_view word_ends = "+,.=<>*! \t\f\r\n";

constexpr std::pair<std::string_view, Facet::Kind> facet_keywords[] = {
    {"type", Facet::Kind::type},
    {"material", Facet::Kind::material},
    {"classification", Facet::Kind::classification},
    {"location", Facet::Kind::location},
    {"group", Facet::Kind::group},
    {"parent", Facet::Kind::parent},
    {"file", Facet::Kind::file}};

/// Those of two characters first.
constexpr std::pair<std::string_view, Comparison> comparisons[] = {
    {"*=", Comparison::contains}, {"<=", Comparison::at_most}, {">=", Comparison::at_least},
    {"=", Comparison::equal},     {"<", Comparison::less},     {">", Comparison::greater}};

/// What users may write for a facet, since a key has that name.
constexpr std::pair<std::string_view, std::string_view> facets_for_keys[] = {
    {"name", "Name"}, {"storey", "location"}, {"building", "location"}, {"whole", "parent"}};

class FilterParser {
 public:
  explicit FilterParser(std::string_view filter) : filter_{filter} {}

  std::vector<FacetList> lists() {
    std::vector<FacetList> lists;
    do {
      if (at_end() && !lists.empty()) break;
      const std::size_t start = at_;
      FacetList& list = lists.emplace_back();
      do {
        list.facets.push_back(facet());
      } while (take(","));
      list.text = stripped(filter_.substr(start, at_ - start));
    } while (take("+"));
    if (!at_end()) {
      fail(lists.back().facets.back().kind == Facet::Kind::word
               ? "expected a comma, a plus or a comparison"
               : "expected a comma or a plus; a value with spaces or any of ,.=<>*! needs double "
                 "quotes");
    }
    return lists;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { fail_in_filter(filter_, at_, cause); }
  [[nodiscard]] std::string_view rest() const { return filter_.substr(at_); }

  /// Passes over blanks and comments first.
  bool at_end() {
    for (;;) {
      at_ = std::min(filter_.find_first_not_of(filter_blanks, at_), filter_.size());
      if (!rest().starts_with("/*")) return at_ == filter_.size();
      const std::size_t end = filter_.find("*/", at_ + 2);
      if (end == std::string_view::npos) fail("this comment is not closed by */");
      at_ = end + 2;
    }
  }

  bool take(std::string_view token) {
    if (at_end() || !rest().starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  bool is_at_any_of(std::string_view marks) {
    return !at_end() && marks.find(filter_[at_]) != std::string_view::npos;
  }

  Term quoted() {
    Term term;
    for (std::size_t i = at_ + 1; i < filter_.size(); ++i) {
      if (filter_[i] == '"') {
        at_ = i + 1;
        return term;
      }
      // A backslash escapes a quote, and otherwise stays.
      if (filter_[i] == '\\' && i + 1 < filter_.size() && filter_[++i] != '"') term.text += '\\';
      term.text += filter_[i];
    }
    fail("this quote is not closed");
  }

  Term pattern() {
    const std::size_t end = filter_.find('/', at_ + 1);
    if (end == std::string_view::npos) fail("this regular expression is not closed by a slash");
    if (++patterns_ > limits::patterns_in_filter)
      fail(fmt::format("it is past the limit of {} regular expressions",
                       limits::patterns_in_filter));
    Term term{Term::Kind::pattern, std::string{filter_.substr(at_ + 1, end - at_ - 1)}};
    try {
      term.pattern.emplace(term.text);
    } catch (const Error& error) {
      fail(error.what());
    }
    at_ = end + 1;
    return term;
  }

  Term term(std::string_view ends, std::string_view expected) {
    if (is_at_any_of("\"")) return quoted();
    if (is_at_any_of("/")) return pattern();
    const std::string_view text =
        rest().substr(0, std::min(rest().find_first_of(ends), rest().find("/*")));
    if (text.empty()) fail(fmt::format("expected {}", expected));
    at_ += text.size();
    return {.text = std::string{text}};
  }

  /// The length of a number with a decimal point that starts here, or 0.
  [[nodiscard]] std::size_t decimal_size() const {
    const std::string_view text = rest();
    const auto after_digits = [&](std::size_t from) {
      return std::min(text.find_first_not_of("0123456789", from), text.size());
    };
    const std::size_t point = after_digits(text.starts_with('+') || text.starts_with('-') ? 1 : 0);
    if (!text.substr(point).starts_with('.')) return 0;
    return after_digits(point + 1) > point + 1 ? after_digits(point + 1) : 0;
  }

  Term value() {
    if (at_end()) fail("expected a value");
    const std::string_view word = rest().substr(0, rest().find_first_of(word_ends));
    const Term::Kind kind = word == "NULL"    ? Term::Kind::null
                            : word == "TRUE"  ? Term::Kind::truth
                            : word == "FALSE" ? Term::Kind::falsehood
                                              : Term::Kind::text;
    const std::size_t size = kind != Term::Kind::text ? word.size() : decimal_size();
    if (size == 0) return term(text_ends, "a value");
    at_ += size;
    return {kind, std::string{filter_.substr(at_ - size, size)}};
  }

  [[nodiscard]] Facet::Kind kind_named(const std::string& name, std::size_t at) const {
    for (const auto& [keyword, kind] : facet_keywords) {
      if (name == keyword) return kind;
      if (equal_ignoring_case(name, keyword))
        fail_in_filter(filter_, at, fmt::format("write {} in small letters", keyword));
    }
    if (name[0] >= 'A' && name[0] <= 'Z') return Facet::Kind::attribute;
    for (const auto& [key, facet] : facets_for_keys) {
      if (name == key) fail_in_filter(filter_, at, fmt::format("write {} for {}", facet, key));
    }
    fail_in_filter(filter_, at,
                   "expected an attribute such as Name, a Set.Property, or one of type, material, "
                   "classification, location, group, parent and file");
  }

  Facet facet() {
    Facet facet;
    facet.is_negated = take("!");
    const bool is_bare = !is_at_any_of("\"/");
    facet.at = at_;
    if (rest().starts_with("query:")) fail("query: is not supported");
    for (const std::string_view prefix : {"layer:", "storey:"}) {
      if (rest().starts_with(prefix))
        fail(fmt::format("{}NAME must be a filter by itself", prefix));
    }
    facet.name = term(word_ends, "a class, a GlobalId or a comparison");
    if (is_bare && !is_at_any_of(".=<>*!")) {
      facet.type = class_named(facet.name.text);
      return facet;
    }
    if (facet.is_negated)
      fail_in_filter(filter_, facet.at, "only a class or a GlobalId follows a !; compare with !=");
    if (take(".")) {
      facet.kind = Facet::Kind::property;
      facet.set = std::exchange(facet.name, term(text_ends, "the name of a property"));
    } else if (is_bare) {
      facet.kind = kind_named(facet.name.text, facet.at);
    } else {
      fail("expected a dot and the name of a property");
    }
    facet.is_negated = take("!");
    const auto* found = std::ranges::find_if(
        comparisons, [&](const auto& comparison) { return take(comparison.first); });
    if (found == std::end(comparisons) ||
        (facet.is_negated && found->second > Comparison::contains))
      fail("expected one of = != *= !*= < <= > >=; a name with spaces or dots needs double quotes");
    facet.comparison = found->second;
    facet.value = value();
    return facet;
  }

  std::string_view filter_;
  std::size_t at_ = 0;
  std::size_t patterns_ = 0;
};

}  // namespace

void fail_in_filter(std::string_view filter, std::size_t at, std::string_view cause) {
  const auto characters =
      std::ranges::count_if(filter.substr(0, at), [](char c) { return (c & 0xC0) != 0x80; });
  throw Error{fmt::format(
      "the filter \"{}\", {}: {}", abridged(filter),
      at < filter.size() ? fmt::format("at character {}", characters + 1) : "at its end", cause)};
}

std::vector<FacetList> parse_filter(std::string_view filter) {
  if (filter.size() > limits::filter_bytes) {
    fail_in_filter(filter, limits::filter_bytes,
                   fmt::format("it is past the limit of {} bytes", grouped(limits::filter_bytes)));
  }
  const std::size_t colon = filter.find(':');
  const std::string prefix = lower_case(filter.substr(0, colon));
  if (colon == std::string_view::npos || (prefix != "layer" && prefix != "storey"))
    return FilterParser{filter}.lists();
  const Facet facet{.kind = prefix == "layer" ? Facet::Kind::layer : Facet::Kind::storey,
                    .name = {.text = prefix},
                    .value = {.text = std::string{filter.substr(colon + 1)}}};
  return {{std::string{filter}, {facet}}};
}

}  // namespace ifcsdf::ifc

// Changes to single bytes mostly break a file's syntax, and so never reach the geometry. These
// change whole tokens, and join the bodies of two files by a boolean.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "ifc/schema.h"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace {

using Random = std::minstd_rand;

enum class Kind : std::uint8_t { number, reference, keyword, enumeration, unset, other };

struct Token {
  std::size_t start;
  std::size_t size;
  Kind kind;
};

template <class List>
auto any_of(const List& list, Random& random) {
  return list[random() % list.size()];
}

Kind kind_of(char first) {
  if (first == '-' || (first >= '0' && first <= '9')) return Kind::number;
  if (first == '#') return Kind::reference;
  if (first == 'I') return Kind::keyword;
  if (first == '.') return Kind::enumeration;
  return first == '$' ? Kind::unset : Kind::other;
}

/// The keywords and values in the data section, but not the numbers that records start with.
std::vector<Token> tokens_of(std::string_view text) {
  std::vector<Token> tokens;
  std::size_t start = text.find("DATA;");
  for (std::size_t at = start; at < text.size(); ++at) {
    const char c = text[at];
    if (c != '(' && c != ')' && c != ',' && c != ';' && c != '=' && c != '\n') continue;
    if (at > start && c != '=') tokens.push_back({start, at - start, kind_of(text[start])});
    start = at + 1;
  }
  return tokens;
}

std::string near_number(double value, Random& random) {
  constexpr std::array edges{0.0,  1.0,   2.0, 3.0, 0.5, 90.0, 180.0, 360.0,  1e-5,   1e-6,
                             1e-7, 1e-12, 1e3, 1e6, 1e9, 1e12, 1e300, 1e-300, 5e-324, 0x1p32};
  constexpr std::array steps{1.0, 0.5, 0.1, 1e-3, 1e-5, 2e-6, 1e-6, 1e-9};
  constexpr std::array factors{-1.0, 2.0, 0.5, 10.0, 0.1, 1e3, 1e-3};
  const double sign = random() % 3 == 0 ? -1 : 1;
  const std::array choices{sign * any_of(edges, random), value + sign * any_of(steps, random),
                           value * any_of(factors, random)};
  return fmt::format("{}", any_of(choices, random));
}

/// Related classes stand next to each other in the schema's list.
std::string near_class(std::string_view keyword, Random& random) {
  using namespace ifcsdf::ifc;
  const auto index = class_named(keyword) + unknown_class + random() % 13 - 6;
  std::string name{name_of(static_cast<Class>(index % unknown_class))};
  for (char& c : name) c = static_cast<char>(std::toupper(c));
  return name;
}

std::string replacement(std::string_view text, const std::vector<Token>& tokens, Token token,
                        Random& random) {
  const std::string old{text.substr(token.start, token.size)};
  const auto another = [&](Kind kind) {
    Token other = any_of(tokens, random);
    for (int tries = 0; tries < 50 && other.kind != kind; ++tries) other = any_of(tokens, random);
    return std::string{text.substr(other.start, other.size)};
  };
  if (token.kind == Kind::keyword) return near_class(old, random);
  const auto choice = random() % 10;
  if (choice == 0) return "$";
  if (choice == 1) return old + "," + another(token.kind);
  if (token.kind == Kind::unset) return another(choice < 6 ? Kind::number : Kind::reference);
  if (token.kind == Kind::number && choice > 2) {
    return near_number(std::strtod(old.c_str(), nullptr), random);
  }
  if (old == ".T." || old == ".F.") return old == ".T." ? ".F." : ".T.";
  return another(token.kind);
}

/// The last item of the last shape representation, or nothing.
std::string_view last_item(std::string_view text) {
  const std::size_t end = text.find("));", text.rfind("=IFCSHAPEREPRESENTATION("));
  const std::size_t start = text.rfind('#', end);
  return end == text.npos || start == text.npos ? "" : text.substr(start, end - start);
}

std::string renumbered(std::string_view records, std::string_view prefix) {
  std::string result;
  for (const char c : records) {
    result += c;
    if (c == '#') result += prefix;
  }
  return result;
}

std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

std::size_t copy_out(std::string_view text, std::uint8_t* out, std::size_t max_size) {
  return text.copy(reinterpret_cast<char*>(out), max_size);
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  Random random{seed};
  std::string text{as_text(data, size)};
  const std::vector<Token> tokens = tokens_of(text);
  if (tokens.empty() || random() % 8 == 0) return LLVMFuzzerMutate(data, size, max_size);
  Token token = any_of(tokens, random);
  // Numbers come first, since any other change more often than not ends in a refusal.
  for (int tries = 0; tries < 3 && token.kind != Kind::number; ++tries) {
    token = any_of(tokens, random);
  }
  text.replace(token.start, token.size, replacement(text, tokens, token, random));
  return copy_out(text, data, max_size);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t max_size, unsigned seed) {
  Random random{seed};
  const std::string_view host = as_text(first, first_size);
  const std::string_view guest = as_text(second, second_size);
  const std::string_view item = last_item(host);
  const std::size_t start = guest.find("DATA;");
  const std::size_t end = guest.find("ENDSEC;", start);
  if (item.empty() || last_item(guest).empty() || end == guest.npos) return 0;

  const std::string prefix = std::to_string(10 + random() % 90);
  const std::size_t item_at = item.data() - host.data();
  const std::size_t record_end = item_at + item.size() + 3;
  const std::string joined = fmt::format(
      "{0}#{1}0));\n#{1}0=IFCBOOLEANRESULT(.{2}.,{3},{4});{5}{6}", host.substr(0, item_at), prefix,
      any_of(std::array{"UNION", "DIFFERENCE", "INTERSECTION"}, random), item,
      renumbered(last_item(guest), prefix),
      renumbered(guest.substr(start + 5, end - start - 5), prefix), host.substr(record_end));
  return joined.size() <= max_size ? copy_out(joined, out, max_size) : 0;
}

#include "step/complex_instance.h"

#include <map>

#include "base/assert.h"
#include "step/text.h"

namespace ifcsdf::step {
namespace {

/// Where the bracket closes that `text` starts with, or `npos`.
std::size_t closing_bracket(std::string_view text) {
  const char* end = text.data() + text.size();
  std::size_t depth = 0;
  for (const char* at = text.data(); at < end; ++at) {
    if (*at == '\'' && (at = closing_quote(at + 1, end)) == end) break;
    if (*at == '(') ++depth;
    if (*at == ')' && --depth == 0) return at - text.data();
  }
  return text.npos;
}

}  // namespace

std::optional<std::string> simple_instance(std::string_view text, ClassDepth depth_of) {
  IFCSDF_EXPECT(text.starts_with('('));
  struct Part {
    std::string_view keyword;
    std::string_view parameters;
  };
  std::map<int, Part> parts;
  for (text.remove_prefix(1); !trimmed(text).starts_with(')');) {
    const std::size_t open = text.find('(');
    const std::size_t length = open == text.npos ? open : closing_bracket(text.substr(open));
    if (length == text.npos) return {};
    const Part part{trimmed(text.substr(0, open)), trimmed(text.substr(open + 1, length - 1))};
    text.remove_prefix(open + length + 1);
    const std::optional<int> depth = depth_of(part.keyword);
    if (depth ? !parts.emplace(*depth, part).second : !part.parameters.empty()) return {};
  }
  if (parts.empty()) return {};
  std::string result = std::string{parts.rbegin()->second.keyword} + '(';
  const std::size_t bare = result.size();
  for (const auto& [depth, part] : parts) {
    if (result.size() > bare && !part.parameters.empty()) result += ',';
    result += part.parameters;
  }
  return result + ')';
}

}  // namespace ifcsdf::step

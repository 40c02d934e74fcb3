#include "ifc/facts/pattern.h"

#include <re2/re2.h>

#include "base/text.h"
#include "ifc/limits.h"
#include "ifcsdf/error.h"

namespace ifcsdf::ifc {
namespace {

/// Python's \w takes the letters of every script, and its \Z is RE2's \z.
std::string in_re2_syntax(std::string_view expression) {
  std::string result;
  bool in_brackets = false;
  for (std::size_t i = 0; i < expression.size(); ++i) {
    const std::string_view token = expression.substr(i, expression[i] == '\\' ? 2 : 1);
    i += token.size() - 1;
    if (token == "[" || token == "]") in_brackets = token == "[";
    if (token == R"(\w)") {
      result += in_brackets ? R"(\pL\pN_)" : R"([\pL\pN_])";
    } else if (token == R"(\W)" && !in_brackets) {
      result += R"([^\pL\pN_])";
    } else {
      result += token == R"(\Z)" ? R"(\z)" : token;
    }
  }
  return result;
}

}  // namespace

Pattern::Pattern(std::string_view expression) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_never_capture(true);
  options.set_max_mem(limits::pattern_bytes);
  compiled_ = std::make_shared<const RE2>(in_re2_syntax(expression), options);
  if (!compiled_->ok())
    throw Error{"the regular expression is not valid: " + abridged(compiled_->error(), 80)};
}

bool Pattern::matches(std::string_view text) const {
  return compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::ANCHOR_START, nullptr,
                          0);
}

}  // namespace ifcsdf::ifc

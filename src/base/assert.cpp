#include "base/assert.h"

#include <stdexcept>
#include <string>

namespace ifcsdf {

void fail_assertion(const char* kind, const char* condition, const char* file, int line) {
  throw std::logic_error{std::string{"a bug in ifcsdf: "} + file + ":" + std::to_string(line) +
                         ": the " + kind + " `" + condition + "` does not hold"};
}

}  // namespace ifcsdf

// Reads an earlier report's JSON.

#include <cstdlib>

#include "ifcsdf/error.h"
#include "inspect/earlier_report.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const auto report =
        ifcsdf::parse_earlier_report({reinterpret_cast<const char*>(data), size}, "in");
    if (report.size() > size) std::abort();
  } catch (const ifcsdf::Error&) {
    return 0;
  }
  return 0;
}

// Reads the JSON of an earlier report of clashes.

#include <cstdlib>

#include "ifcsdf/error.h"
#include "report/clashes/earlier_clashes.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const ifcsdf::report::EarlierClashes earlier =
        ifcsdf::report::parse_earlier_clashes({reinterpret_cast<const char*>(data), size}, "in");
    if (earlier.pairs.size() > size) std::abort();
  } catch (const ifcsdf::Error&) {
    return 0;
  }
  return 0;
}

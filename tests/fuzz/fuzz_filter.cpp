// Takes any text as a filter and as a key, for the example office.

#include <algorithm>
#include <cstdlib>

#include "ifcsdf/error.h"
#include "ifcsdf/keys.h"
#include "ifcsdf/model.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ifcsdf;
  static const Scene scene = load(MODEL, {.include = {"IfcElement, IfcSpace"}}).scene;
  const std::string_view text{reinterpret_cast<const char*>(data), size};
  const auto hear = [](const std::string& line) {
    if (line.empty()) std::abort();
  };
  try {
    if (size % 8 == 0 && key_values(scene, text, hear).codes.size() != scene.elements().size())
      std::abort();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): it may still be a filter.
  }
  try {
    if (!std::ranges::is_sorted(select_elements(scene, text, hear))) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

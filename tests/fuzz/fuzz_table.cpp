// Reads a table of values for elements, with the ids that the tests of Colouring use.

#include <array>
#include <cstdlib>

#include "ifcsdf/colouring.h"
#include "ifcsdf/error.h"
#include "support/scratch.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ifcsdf;
  static const test::Scratch scratch;
  static const Scene scene{{{.solid = Sphere{1}, .id = "a"},
                            {.solid = Sphere{2}, .id = "b"},
                            {.solid = Sphere{3}, .id = "c"}}};
  const std::string bytes{reinterpret_cast<const char*>(data), size};

  // The size picks the column, so that an input is simply a file.
  const char* const column = std::array{"", "Cost", "3"}.at(size % 3);
  try {
    const Colouring colouring = Colouring::read(scratch.put("in.csv", bytes), scene, {}, column);
    if (colouring.values.size() != scene.elements().size()) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

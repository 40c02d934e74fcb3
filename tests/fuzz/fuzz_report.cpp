// Merges stored bytes into a report on the plate that the tests of Report use.

#include <cstdlib>

#include "ifcsdf/error.h"
#include "ifcsdf/report.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ifcsdf;
  static const Scene scene{{{.solid = Block{{4, 4, 0.02}}, .id = "plate"}}};
  static const std::string empty = Report{scene}.bytes();
  const std::string_view bytes{reinterpret_cast<const char*>(data), size};

  Report report{scene};
  try {
    report.merge_bytes(bytes);
  } catch (const Error&) {
    if (report.bytes() != empty) std::abort();
    return 0;
  }

  // What was accepted must give findings, and add to itself. An Error here is a fault too.
  if (report.json().empty()) std::abort();
  report.merge_bytes(bytes);
  return 0;
}

// Merges stored bytes into a report on the plate that the tests of Report use.

#include <cstdlib>

#include "ifcsdf/error.h"
#include "ifcsdf/report.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ifcsdf;
  static const Scene scene{{{.solid = Block{{4, 4, 0.02}}, .id = "plate"}}};
  static const std::string empty = Report{scene}.bytes();
  const std::string_view bytes{reinterpret_cast<const char*>(data), size};

  // Twice, so that the stored sums are added to others.
  Report report{scene};
  for (int merges = 0; merges < 2; ++merges) {
    try {
      report.merge_bytes(bytes);
    } catch (const Error&) {
      if (merges == 0 && report.bytes() != empty) std::abort();
      return 0;
    }
  }

  // What was accepted must give findings. An Error here is a fault too.
  if (report.json().empty()) std::abort();
  return 0;
}

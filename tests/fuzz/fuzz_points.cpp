// One source for the fuzzers of all point files. SIGNATURE, or the file's NAME, keeps each to its
// own reader.

#include <array>
#include <cstdlib>

#include "ifcsdf/error.h"
#include "support/point_files.h"

#ifndef NAME
#define NAME (size % 5 == 4 ? "in.pts" : "in")
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ifcsdf;
  const std::string bytes{reinterpret_cast<const char*>(data), size};
  if (!bytes.starts_with(SIGNATURE)) return 0;

  // The size picks the rest, so that an input is simply a file.
  const bool rays = size % 7 == 6;
  const std::string output =
      std::array{"out.npy", "out.csv", "out.ply", "out.las"}.at(size % (rays ? 2 : 4));
  const points::ReadOptions options{.rows = rays ? points::RowKind::rays : points::RowKind::points,
                                    .chunk_rows = 1 + size % 61};
  test::Conversion first;
  try {
    first = test::convert(bytes, NAME, output, options);
  } catch (const Error&) {
    return 0;
  }

  // What was written as binary must read back with as many rows. An Error here is a fault too.
  if (output == "out.csv" || first.names.size() > 300) return 0;
  if (test::convert(first.output, output).positions.size() != first.positions.size()) std::abort();
  return 0;
}

// Fills the Intensity field of LAS, which has 16 bits, from intensities of any type and range.
#pragma once

#include "ifcsdf/ray.h"
#include "points/writer.h"

namespace ifcsdf::points {

class IntensityScale {
 public:
  /// The options must outlive it.
  explicit IntensityScale(const WriteOptions& options);

  /// Whether the input has an intensity.
  [[nodiscard]] bool is_used() const { return source_ != nullptr; }

  /// To be called before a chunk's rows are scaled. Unless the file gives the scanner's limits, the
  /// range is the first of these that holds the first intensities: 0 to 1, 0 to 65535, the -2048
  /// to 2047 of PTS, and their own.
  void find_range(const Chunk& chunk);

  /// Safe from many threads.
  [[nodiscard]] std::uint16_t operator()(const Chunk& chunk, std::size_t row) const;

  void warn_of_losses() const;

 private:
  const WriteOptions& options_;
  const Attribute* source_ = nullptr;
  Interval guessed_;  ///< Empty while all intensities are zero.
  Interval range_;    ///< For the current chunk.
  bool is_clamped_ = false;
};

}  // namespace ifcsdf::points

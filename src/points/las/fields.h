// Which bytes and bits of a LAS point hold what: the fields of the standard point formats, and
// those that an Extra Bytes record adds.
#pragma once

#include <string>
#include <vector>

#include "points/las/header.h"

namespace ifcsdf::points {

inline constexpr int last_las_format = 10;

/// The fields of a LAS point, other than its coordinates.
struct LasFields {
  std::vector<Attribute> attributes;
  std::size_t size = 0;

  /// Of a point format alone, named as in laspy.
  [[nodiscard]] static LasFields of_format(int format);
};

/// What one descriptor in an Extra Bytes record says.
class ExtraBytes {
 public:
  static constexpr std::size_t descriptor_size = 192;

  ExtraBytes(std::string_view name, ScalarType type, std::string_view description);

  /// Those that the header has, and then as many as account for the rest of a point's bytes.
  /// Descriptors that do not fit the point are not believed.
  [[nodiscard]] static std::vector<ExtraBytes> of(const LasHeader& header, const Warn& warn);

  /// Throws Error if there are too many.
  [[nodiscard]] static VariableLengthRecord record(const std::vector<ExtraBytes>& descriptors);

  [[nodiscard]] std::string name() const;
  void rename(std::string_view name);

  /// Itself, unless it describes a number of bare bytes that laspy takes for the flags of a scale
  /// or an offset. Then the same bytes in several runs.
  [[nodiscard]] std::vector<ExtraBytes> portable() const;

  /// Appends the one, two or three numbers, or the bare bytes, that it describes.
  void add_to(LasFields& fields) const;

 private:
  explicit ExtraBytes(std::string_view bytes) : bytes_{bytes} {}

  std::string bytes_;
};

}  // namespace ifcsdf::points

// The start of a LAS file. It is kept as bytes, so that a copy loses nothing that this code does
// not know of.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/assert.h"
#include "points/chunk.h"
#include "points/input.h"

namespace ifcsdf::points {

/// Data about the whole file, such as its coordinate system. A user's name and an id say what it
/// is.
struct VariableLengthRecord {
  static constexpr std::size_t header_size = 54;
  static constexpr std::size_t extended_header_size = 60;
  static constexpr std::size_t max_payload = 0xffff;

  std::string header;
  std::string payload;

  [[nodiscard]] static VariableLengthRecord make(std::string_view user, std::uint16_t id,
                                                 std::string_view description,
                                                 std::string_view payload);
  [[nodiscard]] std::string_view user() const;
  [[nodiscard]] std::uint16_t id() const { return load<std::uint16_t>(&header[18]); }
  void set_id(std::uint16_t id) { store(&header[18], id); }

  /// The size of the payload, going by an extended record's header.
  [[nodiscard]] std::uint64_t extended_size() const {
    IFCSDF_EXPECT(header.size() == extended_header_size);
    return load<std::uint64_t>(&header[20]);
  }

  [[nodiscard]] bool describes_extra_bytes() const { return user() == "LASF_Spec" && id() == 4; }
  [[nodiscard]] bool describes_frame() const { return user() == "LASF_Projection"; }
};

/// All of a LAS file that comes before its points, byte for byte.
struct LasHeader {
  /// Where a value of the public header block lies.
  template <class T>
  struct Field {
    std::size_t offset;
  };

  static constexpr Field<std::uint16_t> global_encoding{6};
  static constexpr std::uint16_t crs_in_wkt =
      0x10;  ///< A bit of that, which formats 6 and up need.
  static constexpr Field<std::uint8_t> major_version{24};
  static constexpr Field<std::uint8_t> minor_version{25};
  static constexpr std::size_t system_offset = 26;
  static constexpr std::size_t software_offset = 58;
  static constexpr Field<std::uint16_t> block_size{94};
  static constexpr Field<std::uint32_t> points_start{96};
  static constexpr Field<std::uint32_t> record_count{100};
  static constexpr Field<std::uint8_t> point_format{104};
  static constexpr Field<std::uint16_t> point_size{105};
  static constexpr Field<std::uint32_t> legacy_count{107};
  static constexpr Field<glm::dvec3> scale{131};
  static constexpr Field<glm::dvec3> origin{155};
  static constexpr std::size_t bounds_offset = 179;            ///< Max x, min x, max y, and so on.
  static constexpr Field<std::uint64_t> waveforms_start{227};  ///< From 1.3.
  static constexpr Field<std::uint64_t> extended_start{235};   ///< From 1.4, as are those below.
  static constexpr Field<std::uint32_t> extended_count{243};
  static constexpr Field<std::uint64_t> full_count{247};
  static constexpr Field<std::uint64_t> first_return_count{255};
  static constexpr std::size_t size_in_1_4 = 375;

  std::string block;
  std::vector<VariableLengthRecord> records;
  std::string gap;  ///< Between the records and the points.

  /// Those of the extended records, after the points, that say how to read the points.
  std::vector<VariableLengthRecord> extended_records;

  /// Leaves the input at the first point.
  [[nodiscard]] static LasHeader read(Input& input);

  /// Looks ahead for `extended_records`, and corrects a start at which there are none.
  void read_extended_records(Input& input, const Warn& warn);

  /// 0 for a field that this version does not have.
  template <class T>
  [[nodiscard]] T get(Field<T> field) const {
    return field.offset + sizeof(T) <= defined_size() ? load<T>(&block[field.offset]) : T{0};
  }

  template <class T>
  void set(Field<T> field, std::type_identity_t<T> value) {
    IFCSDF_EXPECT(field.offset + sizeof(T) <= block.size());
    store(&block[field.offset], value);
  }

  /// Where the two counts differ, LAS 1.4 says to believe the legacy one unless it is 0.
  [[nodiscard]] std::uint64_t point_count() const;

  /// Where the last point ends, going by the count.
  [[nodiscard]] std::uint64_t points_end() const;

  /// Makes the block agree with the records and the gap. Throws Error if LAS cannot.
  void update_layout();
  [[nodiscard]] std::string bytes() const;

 private:
  [[nodiscard]] std::size_t defined_size() const;
  void correct_extended_start(Input& input, const Warn& warn);
};

/// Text in a field of fixed size, up to its first zero.
[[nodiscard]] std::string_view las_text(std::string_view field);
void set_las_text(std::string& bytes, std::size_t offset, std::size_t size, std::string_view text);

}  // namespace ifcsdf::points

// The form that the rows of every format have in memory. A file is handled one chunk of consecutive
// rows at a time, so memory does not grow with it.
//
// The coordinates are decoded. All other columns stay in records of a fixed size, as the file
// stored them, so that an output can repeat them with no loss:
//
//   positions   | x y z | x y z | ...            one for each row
//   records     | a b c | a b c | ...            the Layout says where a, b and c lie
//                     |
//   text        ...,"north wall",...             for a text file, a record points into its text
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/assert.h"
#include "ifcsdf/rooms.h"
#include "points/scalar.h"

namespace ifcsdf::points {

struct LasHeader;

/// What each row of a file stands for.
enum class RowKind : std::uint8_t { points, rays };

/// Hears of whatever is assumed, left out or suspect.
using Warn = std::function<void(const std::string&)>;

/// Where a text cell lies in `Chunk::text`.
struct TextSpan {
  std::uint32_t first = 0;
  std::uint32_t size = 0;
};

/// A column of a file, other than its coordinates.
struct Attribute {
  enum class Storage : std::uint8_t {
    binary,        ///< The record holds a value of `type`.
    numeric_text,  ///< It holds a TextSpan whose text should be a number of `type`.
    text,          ///< It holds a TextSpan with any text.
  };

  std::string name;
  ScalarType type = ScalarType::f64;
  std::size_t offset = 0;  ///< In a record.
  Storage storage = Storage::binary;
  std::uint8_t first_bit = 0;
  std::uint8_t bits = 0;  ///< If not 0, the value is just so many bits of a byte.
  double scale = 1;       ///< The value is the stored one times `scale`, plus `shift`.
  double shift = 0;
  std::optional<double> no_data{};  ///< The stored value that stands for none.

  /// Whether the value is a double that is worked out from the stored one.
  [[nodiscard]] bool converted() const { return scale != 1 || shift != 0 || no_data; }

  /// Whether the record's bytes are the value itself.
  [[nodiscard]] bool plain() const {
    return storage == Storage::binary && bits == 0 && !converted();
  }
};

enum class PlyEncoding : std::uint8_t { binary_little_endian, binary_big_endian, ascii };

/// The metres in one unit of a file's coordinates, as far as its coordinate system states them.
struct StatedUnits {
  std::optional<double> horizontal{};
  std::optional<double> vertical{};
  std::vector<std::string> doubts{};  ///< Warnings for whoever relies on them.
};

/// What all the rows of a file share.
struct Layout {
  RowKind rows = RowKind::points;
  std::vector<Attribute> attributes{};
  std::size_t record_size = 0;
  std::string unit{};  ///< Of the coordinates, if a column's name has one.
  StatedUnits stated_units{};
  std::string left_out{};                     ///< What the file holds that no output can keep.
  std::shared_ptr<const LasHeader> las{};     ///< Set if the records are those of a LAS file.
  std::optional<PlyEncoding> ply_encoding{};  ///< Set if the file is PLY.
  std::vector<std::string> ply_comments{};
};

/// Consecutive rows of a file in its own frame, and their answers.
struct Chunk {
  std::vector<glm::dvec3> positions;
  std::vector<glm::dvec3> directions;  ///< Of rays.
  std::string records;                 ///< `Layout::record_size` bytes for each row.
  std::string text;

  /// Where the scanner stood that saw all these points, in their frame and unit, if the file says.
  /// A chunk never holds the rows of two scans.
  std::optional<glm::dvec3> station;
  std::optional<std::array<double, 2>> intensity_limits;  ///< Of that scanner, likewise.

  /// The rows that the file marks as deleted. They keep their places, and get no answer.
  std::vector<std::size_t> withheld;

  std::vector<Label> labels;        ///< Of points.
  std::vector<Location> locations;  ///< Of points, if wanted: rows of the table of elements.
  std::vector<Hit> hits;            ///< Of rays, whose positions are then those of the hits.

  [[nodiscard]] std::size_t size() const { return positions.size(); }

  [[nodiscard]] std::int32_t element(std::size_t row) const {
    return labels.empty() ? hits[row].element : labels[row].element;
  }

  [[nodiscard]] const char* record(const Layout& layout, std::size_t row) const {
    IFCSDF_EXPECT((row + 1) * layout.record_size <= records.size());
    return records.data() + row * layout.record_size;
  }

  [[nodiscard]] std::string_view cell(const Attribute& attribute, const char* record) const {
    const auto place = load<TextSpan>(record + attribute.offset);
    IFCSDF_EXPECT(std::size_t{place.first} + place.size <= text.size());
    return {text.data() + place.first, place.size};
  }

  /// NaN for no data, and for text that is no number.
  [[nodiscard]] double value(const Attribute& attribute, const char* record) const;
};

}  // namespace ifcsdf::points

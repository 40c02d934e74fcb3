// Lays out the records of a binary output, and copies the input's attributes into them. PLY, LAS
// and npy differ in their headers, but all store rows as packed records.
#pragma once

#include <atomic>
#include <cmath>
#include <deque>
#include <string>
#include <vector>

#include "points/writer.h"

namespace ifcsdf::points {

/// Distance, element and state, one after the other, and then perhaps space and storey.
[[nodiscard]] inline std::size_t label_size(const WriteOptions& options) {
  return options.has_locations ? 17 : 9;
}

/// LAS has room for no more, and the other binary formats follow it.
inline constexpr std::size_t longest_field_name = 32;

/// With no answer the distance is NaN, which viewers grey out.
inline void store_label(char* at, const Chunk& chunk, std::size_t row) {
  const Label& label = chunk.labels[row];
  store(at, label.element == no_element ? NAN : static_cast<float>(label.distance));
  store(at + 4, label.element);
  store(at + 8, label.state);
  if (!chunk.locations.empty()) store(at + 9, chunk.locations[row]);
}

/// The names of the fields' codes, which PLY, npy and LAS all take.
[[nodiscard]] std::vector<std::string> code_names(const WriteOptions& options,
                                                  std::string_view prefix = "");

/// The code of each field, one after the other.
inline void store_codes(char* at, const WriteOptions& options, const Chunk& chunk,
                        std::size_t row) {
  for (const Field& field : options.fields) {
    store(at, field.code_of(chunk.element(row)));
    at += sizeof(std::int32_t);
  }
}

/// Reverses the bytes of each field of each record.
void swap_bytes(std::span<char> records, std::size_t record_size,
                std::span<const Attribute> fields);

/// The attributes red, green and blue, or none if one of them is missing.
[[nodiscard]] std::vector<const Attribute*> colours_of(const Layout& layout);

/// The fields of a binary output's records, some of which hold the input's attributes.
class RecordPacker {
 public:
  explicit RecordPacker(const WriteOptions& options, std::size_t start = 0)
      : options_{options}, size_{start} {}

  [[nodiscard]] const std::vector<Attribute>& fields() const { return fields_; }
  [[nodiscard]] std::size_t record_size() const { return size_; }

  /// A field that the caller fills.
  void add(std::string name, ScalarType type);
  void add_label(std::string_view prefix = "");

  /// A field for each attribute that is a number and is not yet mapped; warns of the others.
  /// Names become plain ASCII, and differ from each other and from those that are `reserved`.
  /// Last come the codes of the options' fields, with that prefix.
  void add_attributes(std::vector<std::string> reserved = {}, bool wide_integers = true,
                      std::string_view prefix = "");

  /// Maps an attribute to a place that the format lays down.
  void map_attribute(const Attribute& from, ScalarType type, std::size_t offset);

  /// Has the input's red, green and blue stretched over the whole range of `type`, u8 or u16,
  /// wherever they are mapped from now on.
  void stretch_colours(ScalarType type);
  [[nodiscard]] bool is_colour(const Attribute& attribute) const;

  /// To be called before a chunk's rows are packed. Files do not say whether their colours run to
  /// 1, 255 or 65535, and many LAS files use only 8 of their 16 bits. So the range is the least of
  /// these that holds all colours so far.
  void find_colour_range(const Chunk& chunk);

  /// Fills in the mapped attributes and the codes. Safe from many threads.
  void pack(const Chunk& chunk, std::size_t row, char* record) const;

  /// Tells of values that their field could not hold.
  void warn_of_losses() const;

 private:
  struct Mapping {
    const Attribute* from;
    ScalarType type;
    std::size_t offset;
    bool stretched;
  };

  [[nodiscard]] double stretch(double colour) const;

  const WriteOptions& options_;
  std::size_t size_;
  std::vector<Attribute> fields_;
  std::vector<Mapping> mappings_;
  std::vector<const Attribute*> colours_;
  ScalarType colour_type_ = ScalarType::u8;
  double colour_range_ = 0;                                ///< 0 while all is black.
  mutable std::deque<std::atomic<std::uint64_t>> losses_;  ///< For each mapping.
};

}  // namespace ifcsdf::points

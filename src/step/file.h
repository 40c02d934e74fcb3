// Finds the records in STEP text (ISO 10303-21), the format that IFC files are saved in.
//
// One pass notes the number, keyword and place of each record. Their parameters stay in the text
// until value.h is asked for them.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "step/complex_instance.h"
#include "step/value.h"

namespace ifcsdf::step {

/// `#id = KEYWORD(parameters);`
struct Record {
  std::uint64_t id;
  const char* text;  ///< From the opening bracket to the `;`.
  std::uint32_t size;
  std::uint32_t keyword;  ///< Into `File::keywords()`.

  [[nodiscard]] Value parameters() const { return Value{{text, size}}; }
};

/// An index of the records in ISO 10303-21 text, which must outlive it.
class File {
 public:
  /// Threads share the text in pieces of about this many bytes.
  static constexpr std::size_t run_size = 1 << 18;

  /// Throws Error, with the line, if the text is truncated or cannot be cut into records. With
  /// `depth_of`, complex instances become simple ones where they can.
  explicit File(std::string_view text, ClassDepth depth_of = nullptr);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  /// The first name in FILE_SCHEMA, in upper case. Empty if there is none.
  [[nodiscard]] const std::string& schema() const { return schema_; }

  /// From FILE_NAME, as it is written there. Empty if it has none.
  [[nodiscard]] const std::string& time_stamp() const { return time_stamp_; }

  /// In the order of their numbers. Of records with one number, only the last is kept.
  [[nodiscard]] std::span<const Record> records() const { return records_; }

  /// As written. That of a complex instance is empty.
  [[nodiscard]] std::span<const std::string_view> keywords() const { return keywords_; }

  /// The numbers that several different records have.
  [[nodiscard]] std::span<const std::uint64_t> repeated_ids() const { return repeated_ids_; }

  /// How many bytes, such as a mangled byte-order mark, stand before ISO-10303-21.
  [[nodiscard]] std::size_t stray_bytes() const { return stray_bytes_; }

  /// Whether it has comments from `//` to the end of a line, which the standard does not allow.
  [[nodiscard]] bool has_line_comments() const { return has_line_comments_; }

  /// Null if there is no such record.
  [[nodiscard]] const Record* find(std::uint64_t id) const;

 private:
  void sort_records();
  void tabulate_ids();

  std::string schema_;
  std::string time_stamp_;
  std::size_t stray_bytes_ = 0;
  bool has_line_comments_ = false;
  std::deque<std::string> copies_;
  std::vector<Record> records_;
  std::vector<std::string_view> keywords_;
  std::vector<std::uint64_t> repeated_ids_;
  std::vector<std::uint32_t> first_in_bucket_;  ///< The buckets divide the range of ids evenly.
  int bucket_shift_ = 0;
};

}  // namespace ifcsdf::step

// The interface of all readers of point and ray files, and the steps that those of binary formats
// share.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "points/chunk.h"
#include "points/input.h"

namespace ifcsdf::points {

inline constexpr std::size_t max_columns = 1024;
inline constexpr std::size_t default_chunk_rows = std::size_t{1} << 20;

struct ReadOptions {
  RowKind rows = RowKind::points;
  std::vector<std::string> columns{};  ///< In text: the coordinates, by name or by number from 1.
  char separator = 0;                  ///< In text; 0 to find out.
  char decimal = 0;
  std::size_t chunk_rows = default_chunk_rows;
  Warn warn = [](const std::string&) {};

  /// Chunks of wide rows end early, so that memory does not depend on the file.
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk_rows * 48; }
};

/// A file of points or rays, from first row to last. Throws Error, naming file, place and cause.
class Reader {
 public:
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  virtual ~Reader() = default;

  [[nodiscard]] const Layout& layout() const { return layout_; }

  /// After the last row, this holds whatever follows the rows.
  [[nodiscard]] Input& input() { return input_; }

  /// Puts the next rows in place of the chunk's. False if there are none.
  bool read(Chunk& chunk);

 protected:
  Reader(Input input, ReadOptions options)
      : input_{std::move(input)},
        options_{std::move(options)},
        layout_{.rows = options_.rows, .stated_units = {input_.unit(), input_.unit()}},
        scans_{input_.scans()} {}

  /// As `read`, for at most `most_rows()` rows.
  virtual bool read_rows(Chunk& chunk) = 0;

  /// A chunk's worth, or what is left of the scan.
  [[nodiscard]] std::size_t most_rows() const;

  /// Tells of something, under the file's name.
  void warn(std::string_view line) const;

  /// Reads the next of the `claimed` records that a header promised, and sizes the chunk for them.
  bool read_records(Chunk& chunk, std::uint64_t claimed);

  /// How many of them the next chunk should hold.
  [[nodiscard]] std::size_t next_rows(std::uint64_t claimed) const;
  [[noreturn]] void fail_truncated(std::uint64_t claimed, std::uint64_t found) const;

  /// Takes the coordinates out of the layout's attributes, by their names.
  [[nodiscard]] std::vector<Attribute> take_coordinates();

  /// Fills in the chunk's positions and directions from its records.
  void decode(Chunk& chunk, const std::vector<Attribute>& coordinates) const;

  Input input_;
  ReadOptions options_;
  Layout layout_;
  std::uint64_t rows_read_ = 0;
  std::vector<ScanRows> scans_;  ///< Each counts the rows that it has left.

 private:
  std::size_t scan_ = 0;
};

}  // namespace ifcsdf::points

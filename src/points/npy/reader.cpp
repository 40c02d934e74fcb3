#include <fmt/format.h>

#include "points/column_names.h"
#include "points/npy/header.h"
#include "points/npy/npy.h"
#include "points/record_packer.h"

namespace ifcsdf::points {
namespace {

class NpyReader final : public Reader {
 public:
  NpyReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options}, header_{read_npy_header(input_)} {
    if (!header_.structured) last_axis_to_fields();
    layout_.attributes = header_.fields;
    layout_.record_size = header_.item_size;
    coordinates_ = take_coordinates();
    for (const std::uint64_t extent : header_.shape) {
      if (extent != 0 && rows_ > max_bytes / layout_.record_size / extent) {
        input_.fail("the shape in its header is larger than any file");
      }
      rows_ *= extent;
    }
    if (header_.fortran_order && header_.shape.size() > 1) {
      input_.fail("an array in Fortran order must have one axis of rows: save it in C order");
    }
    if (is_column_major()) find_columns();
  }

  bool read_rows(Chunk& chunk) override {
    if (!(is_column_major() ? gather_records(chunk) : read_records(chunk, rows_))) {
      if (!input_.peek(1).empty()) {
        input_.fail(fmt::format("more follows the {} rows that the header counts", rows_));
      }
      return false;
    }
    swap_bytes(chunk.records, layout_.record_size, header_.big_endian_fields);
    decode(chunk, coordinates_);
    return true;
  }

 private:
  static constexpr std::uint64_t max_bytes = std::uint64_t{1} << 62;

  /// Makes a plain array's last axis into fields: the coordinates, then any others.
  void last_axis_to_fields() {
    const std::vector<std::string> names = coordinate_names(layout_.rows);
    const std::uint64_t width = header_.shape.empty() ? 0 : header_.shape.back();
    // Three long rows are more likely to be points that were transposed than three wide points.
    const bool transposed =
        header_.shape.size() == 2 && header_.shape[0] == names.size() && width > 32;
    if (width < names.size() || width > max_columns || transposed ||
        (header_.shape.size() == 1 && width != names.size())) {
      input_.fail(fmt::format(
          "the array's last axis has length {}, but its shape must be (N, {}), with any "
          "further columns after those",
          width, names.size()));
    }
    header_.shape.pop_back();
    const ScalarType type = header_.fields[0].type;
    header_.fields.clear();
    for (std::size_t i = 0; i < width; ++i) {
      header_.fields.push_back(
          {i < names.size() ? names[i] : fmt::format("column{}", i + 1), type, i * size_of(type)});
    }
    if (!header_.big_endian_fields.empty()) header_.big_endian_fields = header_.fields;
    header_.item_size *= width;
  }

  /// Whether each column stands whole before the next, so that rows must be gathered.
  [[nodiscard]] bool is_column_major() const {
    return header_.fortran_order && !header_.structured && rows_ > 0;
  }

  /// If the array's last byte is out of reach, it is cut short, or comes by a pipe and must be
  /// kept.
  void find_columns() {
    start_ = input_.position();
    const std::uint64_t size = rows_ * layout_.record_size;
    char last = 0;
    if (!input_.read_at(start_ + size - 1, {&last, 1})) buffered_ = input_.take(size, "the array");
  }

  std::string column_part(std::uint64_t offset, std::size_t size) {
    if (!buffered_.empty()) return buffered_.substr(offset, size);
    std::string part(size, '\0');
    if (!input_.read_at(start_ + offset, part)) input_.fail("truncated while it was being read");
    return part;
  }

  bool gather_records(Chunk& chunk) {
    const std::size_t rows = next_rows(rows_);
    chunk.positions.resize(rows);
    chunk.records.resize(rows * layout_.record_size);
    for (const Attribute& field : header_.fields) {
      const std::size_t size = size_of(field.type);
      const std::string part = column_part(field.offset * rows_ + size * rows_read_, size * rows);
      for (std::size_t row = 0; row < rows; ++row) {
        std::memcpy(&chunk.records[row * layout_.record_size + field.offset], &part[row * size],
                    size);
      }
    }
    if (buffered_.empty())
      input_.skip(chunk.records.size(), "the array");  // So that progress shows.
    rows_read_ += rows;
    return rows > 0;
  }

  NpyHeader header_;
  std::vector<Attribute> coordinates_;
  std::uint64_t rows_ = 1;
  std::uint64_t start_ = 0;
  std::string buffered_;
};

}  // namespace

std::unique_ptr<Reader> open_npy(Input input, const ReadOptions& options) {
  return std::make_unique<NpyReader>(std::move(input), options);
}

}  // namespace ifcsdf::points

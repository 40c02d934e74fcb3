#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "base/words.h"
#include "points/blocks.h"
#include "points/column_names.h"
#include "points/pcd/header.h"
#include "points/pcd/lzf.h"
#include "points/pcd/pcd.h"
#include "points/text/csv.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

class PcdReader final : public Reader {
 public:
  PcdReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options},
        lines_{input_},
        header_{read_pcd_header(input_, lines_, [this](const std::string& line) { warn(line); })} {
    describe_layout();
    if (header_.viewpoint) scans_ = {{header_.points, header_.viewpoint}};
    if (header_.data == PcdHeader::Data::binary_compressed) unpack();
  }

  bool read_rows(Chunk& chunk) override {
    if (rows_read_ == header_.points) {
      check_end();
      return false;
    }
    if (header_.data == PcdHeader::Data::binary) {
      read_records(chunk, header_.points);
    } else if (header_.data == PcdHeader::Data::ascii) {
      parse_records(chunk);
    } else {
      gather_records(chunk);
    }
    decode(chunk, coordinates_);
    return true;
  }

 private:
  /// Where the values of one field lie, in a record and in the unpacked data.
  struct Column {
    std::size_t offset;
    std::size_t size;
    std::size_t start;
  };

  /// One number in a line of text.
  struct Value {
    const PcdHeader::Field* field;
    std::size_t offset;
    bool is_colour;
  };

  void describe_layout() {
    for (PcdHeader::Field& field : header_.fields) {
      // Text may have more digits than the float that it is declared as.
      if (header_.data == PcdHeader::Data::ascii && field.type == ScalarType::f32 &&
          std::ranges::count(coordinate_names(layout_.rows), lower_case(field.name)) != 0) {
        field.type = ScalarType::f64;
      }
      if (!field.is_padding()) add_attributes(field, layout_.record_size);
      for (std::size_t i = 0; i < field.count; ++i, layout_.record_size += size_of(field.type)) {
        values_.push_back({&field, layout_.record_size, field.is_colour()});
      }
    }
    coordinates_ = take_coordinates();
  }

  void add_attributes(const PcdHeader::Field& field, std::size_t offset) {
    std::vector<Attribute>& attributes = layout_.attributes;
    if (field.is_colour()) {
      attributes.push_back({"red", ScalarType::u8, offset + 2});
      attributes.push_back({"green", ScalarType::u8, offset + 1});
      attributes.push_back({"blue", ScalarType::u8, offset});
      if (lower_case(field.name) == "rgba")
        attributes.push_back({"alpha", ScalarType::u8, offset + 3});
      return;
    }
    for (std::size_t i = 0; i < field.count; ++i) {
      attributes.push_back({field.count == 1 ? field.name : fmt::format("{}_{}", field.name, i),
                            field.type, offset + i * size_of(field.type)});
    }
  }

  void parse_records(Chunk& chunk) {
    const std::span<const NumberedLine> lines =
        lines_.take(next_rows(header_.points), options_.chunk_bytes());
    if (lines.empty()) fail_truncated(header_.points, rows_read_);
    start_chunk(chunk, lines.size());
    for_each_block(lines.size(), [&](std::size_t first, std::size_t last) {
      std::vector<std::string_view> cells;
      for (std::size_t row = first; row < last; ++row) {
        split_cells(lines[row].text, blanks, cells);
        parse_record(lines[row], cells, &chunk.records[row * layout_.record_size]);
      }
    });
  }

  void parse_record(const NumberedLine& line, const std::vector<std::string_view>& cells,
                    char* record) const {
    if (cells.size() != values_.size()) {
      lines_.fail(
          line, fmt::format("{} values, but the header declares {}", cells.size(), values_.size()));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto& [field, offset, is_colour] = values_[i];
      // As a float, a colour that is opaque or has no alpha never has digits alone.
      const ScalarType type = is_colour && parse_count(cells[i]) ? ScalarType::u32 : field->type;
      const char decimal = options_.decimal == '.' ? '.' : ',';
      if (parse_as(type, record + offset, cells[i]) ||
          parse_as(type, record + offset, normalised_number(cells[i], decimal))) {
        continue;
      }
      lines_.fail(line, fmt::format("{} is {}, which is no number of its type",
                                    excerpt(field->name), excerpt(cells[i])));
    }
  }

  /// Unpacked, the data holds all values of the first field, then all of the second, and so on.
  /// Some writers leave out the padding.
  void unpack() {
    if (header_.points == 0 && input_.peek(1).empty()) return;
    const std::string sizes = input_.take(8, "the sizes of its compressed data");
    const std::uint64_t size = load<std::uint32_t>(&sizes[4]);
    const std::uint64_t points = std::min<std::uint64_t>(header_.points, size + 1);
    const bool padded = size == points * layout_.record_size;
    std::size_t offset = 0;
    std::size_t start = 0;
    for (const PcdHeader::Field& field : header_.fields) {
      if (padded || !field.is_padding()) {
        columns_.push_back({offset, field.size(), start});
        start += points * field.size();
      }
      offset += field.size();
    }
    if (start != size) {
      input_.fail(
          fmt::format("the compressed data unpacks to {} bytes, which are not the header's "
                      "{} points of {} bytes",
                      size, header_.points, layout_.record_size));
    }
    std::optional<std::string> bytes =
        unpack_lzf(input_.take(load<std::uint32_t>(sizes.data()), "its compressed data"), size);
    if (!bytes) input_.fail("the compressed data is damaged");
    unpacked_ = std::move(*bytes);
  }

  void gather_records(Chunk& chunk) {
    const std::size_t first = rows_read_;
    start_chunk(chunk, next_rows(header_.points));
    for (const Column& column : columns_) {
      for (std::size_t row = 0; row < chunk.size(); ++row) {
        std::memcpy(&chunk.records[row * layout_.record_size + column.offset],
                    &unpacked_[column.start + (first + row) * column.size], column.size);
      }
    }
  }

  void start_chunk(Chunk& chunk, std::size_t rows) {
    chunk.positions.resize(rows);
    chunk.records.assign(rows * layout_.record_size, '\0');
    rows_read_ += rows;
  }

  /// The Point Cloud Library fills a binary file up with zeros.
  void check_end() {
    bool more = header_.data == PcdHeader::Data::ascii && !lines_.take(1, rest_step).empty();
    for (std::string rest; !more && input_.append(rest, rest_step) != 0; rest.clear()) {
      more = rest.find_first_not_of(std::string_view{"\0\r\n", 3}) != std::string::npos;
    }
    if (more) {
      input_.fail(fmt::format("more follows the {} points that the header counts", header_.points));
    }
  }

  static constexpr std::size_t rest_step = std::size_t{1} << 16;

  LineReader lines_;
  PcdHeader header_;
  std::vector<Value> values_;
  std::vector<Attribute> coordinates_;
  std::vector<Column> columns_;
  std::string unpacked_;
};

}  // namespace

std::unique_ptr<Reader> open_pcd(Input input, const ReadOptions& options) {
  return std::make_unique<PcdReader>(std::move(input), options);
}

}  // namespace ifcsdf::points

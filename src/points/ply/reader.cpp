#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "base/words.h"
#include "points/ply/header.h"
#include "points/ply/ply.h"
#include "points/record_packer.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

class PlyReader final : public Reader {
 public:
  PlyReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options},
        header_{read_ply_header(input_)},
        line_{header_.lines + 1} {
    vertices_ = std::find_if(
        header_.elements.begin(), header_.elements.end(),
        [](const PlyHeader::Element& element) { return lower_case(element.name) == "vertex"; });
    if (vertices_ == header_.elements.end()) input_.fail("the PLY header has no vertex element");
    describe_layout();
    std::for_each(header_.elements.cbegin(), vertices_,
                  [&](const auto& element) { skip(element); });
  }

  bool read_rows(Chunk& chunk) override {
    if (!(is_ascii() || has_lists_ ? read_one_by_one(chunk)
                                   : read_records(chunk, vertices_->count))) {
      check_end();
      return false;
    }
    if (is_big_endian()) swap_bytes(chunk.records, layout_.record_size, scalars_);
    decode(chunk, coordinates_);
    return true;
  }

 private:
  [[nodiscard]] bool is_ascii() const { return header_.encoding == PlyEncoding::ascii; }
  [[nodiscard]] bool is_big_endian() const {
    return header_.encoding == PlyEncoding::binary_big_endian;
  }

  void describe_layout() {
    std::vector<std::string> left_out;
    for (const PlyHeader::Property& property : vertices_->properties) {
      if (property.list_length) {
        has_lists_ = true;
        left_out.push_back("the list " + excerpt(property.name));
        continue;
      }
      // Text may have more digits than the float that it is declared as.
      const bool widen = is_ascii() && property.type == ScalarType::f32 &&
                         (property.name == "x" || property.name == "y" || property.name == "z");
      scalars_.push_back(
          {property.name, widen ? ScalarType::f64 : property.type, layout_.record_size});
      layout_.record_size += size_of(scalars_.back().type);
    }
    for (const PlyHeader::Element& element : header_.elements) {
      if (&element != &*vertices_ && element.count > 0) {
        left_out.push_back("the PLY element " + excerpt(element.name));
      }
    }
    layout_.attributes = scalars_;
    layout_.left_out = joined(left_out, " and ");
    layout_.ply_encoding = header_.encoding;
    layout_.ply_comments = std::move(header_.comments);
    coordinates_ = take_coordinates();
  }

  bool read_one_by_one(Chunk& chunk) {
    const std::size_t rows = next_rows(vertices_->count);
    chunk.records.clear();
    for (std::size_t row = 0; row < rows; ++row, ++rows_read_) {
      if (at_end()) fail_truncated(vertices_->count, rows_read_);
      chunk.records.resize((row + 1) * layout_.record_size);
      read_item(*vertices_, &chunk.records[row * layout_.record_size]);
    }
    chunk.positions.resize(rows);
    return rows > 0;
  }

  void skip(const PlyHeader::Element& element) {
    for (std::uint64_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      if (at_end()) {
        input_.fail(
            fmt::format("truncated: the file ends inside the element {}", excerpt(element.name)));
      }
      read_item(element, nullptr);
    }
  }

  /// Reads the elements after the vertices too, since only that shows whether the counts are true.
  void check_end() {
    if (std::exchange(ended_, true)) return;
    std::for_each(std::next(vertices_), header_.elements.cend(),
                  [&](const auto& element) { skip(element); });
    if (!at_end() && input_.peek(3).find_first_not_of("\r\n") != std::string_view::npos) {
      input_.fail(
          fmt::format("more follows the {} vertices that the header counts", vertices_->count));
    }
  }

  bool at_end() {
    while (is_ascii()) {
      const std::string_view next = input_.peek(2);
      if (next.empty() || std::string_view{" \t\r\n"}.find(next[0]) == std::string_view::npos) {
        break;
      }
      if (next[0] == '\n' || (next[0] == '\r' && next != "\r\n")) ++line_;
      input_.skip(1, "");
    }
    return input_.peek(1).empty();
  }

  /// Reads one of an element's items, and stores its scalars in `record` unless that is null.
  void read_item(const PlyHeader::Element& element, char* record) {
    if (is_ascii()) return read_line(element, record);
    for (const PlyHeader::Property& property : element.properties) {
      std::string bytes =
          input_.take(size_of(property.list_length.value_or(property.type)), "its data");
      if (property.list_length) {
        if (is_big_endian()) std::reverse(bytes.begin(), bytes.end());
        const double length = load_as(*property.list_length, bytes.data());
        if (length < 0) {
          input_.fail(fmt::format("the list {} has a negative length", excerpt(property.name)));
        }
        input_.skip(static_cast<std::uint64_t>(length) * size_of(property.type), "a list");
      } else if (record != nullptr) {
        record = std::copy(bytes.begin(), bytes.end(), record);
      }
    }
  }

  void read_line(const PlyHeader::Element& element, char* record) {
    const std::vector<std::string_view> words = split(take_line(), " \t");
    std::size_t used = 0;
    auto scalar = scalars_.begin();
    for (const PlyHeader::Property& property : element.properties) {
      if (used >= words.size()) fail_line(fmt::format("no value for {}", excerpt(property.name)));
      const std::string_view word = words[used++];
      if (property.list_length) {
        used += std::min<std::uint64_t>(parse_count(word).value_or(words.size()), words.size());
      } else if (record != nullptr) {
        if (!parse_as(scalar->type, record + scalar->offset, word)) {
          fail_line(fmt::format("{} is {}, which is no {}", property.name, excerpt(word),
                                ply_types.at(static_cast<std::size_t>(property.type))));
        }
        ++scalar;
      }
    }
    if (used != words.size()) {
      fail_line(fmt::format("{} values, which is not what the header declares", words.size()));
    }
  }

  std::string_view take_line() {
    for (const std::size_t reach : {std::size_t{256}, std::size_t{1} << 20}) {
      const std::string_view ahead = input_.peek(reach);
      const auto end =
          std::find_if(ahead.begin(), ahead.end(), [](char c) { return c == '\n' || c == '\r'; });
      if (end == ahead.end() && ahead.size() == reach) continue;
      text_.clear();
      input_.append(text_, end - ahead.begin());
      return text_;
    }
    fail_line("past the limit of 1 MiB");
  }

  [[noreturn]] void fail_line(std::string_view cause) const {
    input_.fail(fmt::format("line {}: {}", line_, cause));
  }

  PlyHeader header_;
  std::uint64_t line_;
  std::vector<PlyHeader::Element>::const_iterator vertices_;
  std::vector<Attribute> scalars_;
  std::vector<Attribute> coordinates_;
  std::string text_;
  bool has_lists_ = false;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Reader> open_ply(Input input, const ReadOptions& options) {
  return std::make_unique<PlyReader>(std::move(input), options);
}

}  // namespace ifcsdf::points

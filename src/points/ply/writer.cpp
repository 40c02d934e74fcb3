#include <fmt/format.h>

#include "base/assert.h"
#include "points/element_table.h"
#include "points/ply/header.h"
#include "points/ply/ply.h"
#include "points/record_packer.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

/// A header is ASCII, and CloudCompare's reader refuses a line of 1024 bytes.
std::string ply_comment(std::string_view text) {
  constexpr std::size_t longest = 900;
  std::string line = "comment ";
  for (const char c : text) {
    if (line.size() > longest) break;
    line += c < ' ' || c > '~' || c == '%' ? fmt::format("%{:02X}", static_cast<std::uint8_t>(c))
                                           : std::string{c};
  }
  return line + '\n';
}

class PlyWriter final : public Writer {
 public:
  PlyWriter(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)}, packer_{options_} {
    for (const char* name : {"x", "y", "z"}) packer_.add(name, ScalarType::f64);
    // CloudCompare makes a scalar field of each property with this prefix, unasked.
    packer_.add_label("scalar_");
    // Readers of PLY take colours for bytes. A PLY input has chosen its own type.
    if (!options_.layout.ply_encoding) packer_.stretch_colours(ScalarType::u8);
    packer_.add_attributes({}, false, "scalar_");
    const std::string first_header = header();
    header_size_ = first_header.size();
    sink_->write(first_header);
  }

  void write(const Chunk& chunk) override {
    packer_.find_colour_range(chunk);
    const std::size_t size = packer_.record_size();
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      to.resize((last - first) * size);
      for (std::size_t row = first; row < last; ++row) {
        char* record = &to[(row - first) * size];
        store(record, chunk.positions[row]);
        store_label(record + sizeof(glm::dvec3), chunk, row);
        packer_.pack(chunk, row, record);
      }
      if (options_.layout.ply_encoding == PlyEncoding::binary_big_endian) {
        swap_bytes(to, size, packer_.fields());
      }
      if (options_.layout.ply_encoding == PlyEncoding::ascii) to = as_text(to);
    });
  }

  void finish(Input* /*rest*/) override {
    IFCSDF_ASSERT(header().size() == header_size_);
    sink_->write_at(0, header());
    packer_.warn_of_losses();
  }

 private:
  [[nodiscard]] std::string as_text(std::string_view records) const {
    std::string text;
    for (std::size_t at = 0; at < records.size(); at += packer_.record_size()) {
      for (const Attribute& field : packer_.fields()) {
        append_stored(text, field.type, &records[at + field.offset]);
        text += ' ';
      }
      text.back() = '\n';
    }
    return text;
  }

  /// Of one length, whatever the count.
  [[nodiscard]] std::string header() const {
    const auto encoding = options_.layout.ply_encoding.value_or(PlyEncoding::binary_little_endian);
    std::string text =
        fmt::format("ply\nformat {} 1.0\n", ply_encodings.at(static_cast<std::size_t>(encoding)));
    for (std::string comment : options_.layout.ply_comments) {
      if (comment.starts_with("comment ifcsdf ")) {
        comment.insert(std::string_view{"comment "}.size(), "input_");
      }
      text += comment + '\n';
    }
    const ElementColumns columns{options_.elements};
    for (std::size_t i = 0; i < options_.elements.size(); ++i) {
      text += ply_comment(fmt::format("ifcsdf element {},{}", i, columns.cells(i)));
    }
    for (const std::string& row : legend_rows(options_.fields, code_names(options_, "scalar_")))
      text += ply_comment("ifcsdf legend " + row);
    const std::string count = std::to_string(rows_written_);
    text += ply_comment("ifcsdf state 0 outside, 1 on, 2 inside, 3 far, 4 invalid" +
                        std::string(20 - count.size(), ' '));
    text += "element vertex " + count + '\n';
    for (const Attribute& field : packer_.fields()) {
      text += fmt::format("property {} {}\n", ply_types.at(static_cast<std::size_t>(field.type)),
                          field.name);
    }
    return text + "end_header\n";
  }

  RecordPacker packer_;
  std::size_t header_size_ = 0;
};

}  // namespace

std::unique_ptr<Writer> create_ply(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  return std::make_unique<PlyWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

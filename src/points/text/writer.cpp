#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "base/assert.h"
#include "base/words.h"
#include "points/column_names.h"
#include "points/element_table.h"
#include "points/text/csv.h"
#include "points/text/numbers.h"
#include "points/text/text.h"

namespace ifcsdf::points {
namespace {

/// Every cell is appended with the separator after it; the row's last one becomes the line end.
class TextWriter final : public Writer {
 public:
  TextWriter(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)} {
    const std::string extension = extension_of(options_.path);
    separator_ = extension.empty() || extension == ".csv" ? ','
                 : extension == ".tsv"                    ? '\t'
                                                          : blanks;
    is_pts_ = extension == ".pts";
    has_file_ = has_several_files(options_.elements);
    for (const Element& element : options_.elements) {
      std::string& cells = element_cells_.emplace_back();
      append_text(cells, element.id);
      append_text(cells, element.ifc_class);
      if (has_file_) append_text(cells, file_name(element));
    }
    // The element's own columns are not repeated.
    std::erase_if(options_.fields, [&](const Field& field) {
      return field.key == "class" || (has_file_ && field.key == "file");
    });
    header_ = header();
  }

  void write(const Chunk& chunk) override {
    sink_->write(std::exchange(header_, {}));
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      for (std::size_t row = first; row < last; ++row) {
        append_row(to, chunk, row);
        append_fields(to, chunk.element(row));
        to.back() = '\n';
      }
    });
  }

  void finish(Input* /*rest*/) override {
    sink_->write(header_);
    if (is_pts_) sink_->write_at(0, header());
  }

 private:
  /// For PTS the names are a comment above the count, as CloudCompare has them.
  [[nodiscard]] std::string header() const {
    std::vector<std::string> names{"x", "y", "z", "distance", "state", "element", "class"};
    if (options_.layout.rows == RowKind::rays) {
      names = {"distance", "x", "y", "z", "nx", "ny", "nz", "s", "t", "element", "class"};
    }
    if (has_file_) names.emplace_back("file");
    if (options_.has_locations) names.insert(names.end(), {"space", "space_name", "storey"});
    std::vector<std::string> others;
    for (const Attribute& attribute : options_.layout.attributes) others.push_back(attribute.name);
    const std::vector<std::string> fields = field_names(options_);
    std::vector<std::string> taken = names;
    taken.insert(taken.end(), fields.begin(), fields.end());
    others = distinct_names(std::move(others), taken);
    names.insert(is_pts_ ? names.begin() + 3 : names.end(), others.begin(), others.end());
    names.insert(names.end(), fields.begin(), fields.end());
    std::string line;
    for (const std::string& name : names) append_text(line, name);
    line.back() = '\n';
    return is_pts_ ? fmt::format("//{}{:<15}\n", line, rows_written_) : line;
  }

  void append_row(std::string& to, const Chunk& chunk, std::size_t row) const {
    if (options_.layout.rows == RowKind::rays) {
      append_hit(to, chunk.hits[row], chunk.positions[row]);
      append_attributes(to, chunk, row);
      return;
    }
    for (int axis = 0; axis < 3; ++axis) {
      append_coordinate(to, chunk.positions[row][axis]);
      to += separator_;
    }
    // PTS's usual columns must keep their places.
    if (is_pts_) append_attributes(to, chunk, row);
    const Label& label = chunk.labels[row];
    append_value(to, label.element == no_element ? NAN : label.distance);
    to.append(to_string(label.state)) += separator_;
    append_element(to, label.element);
    if (options_.has_locations) append_location(to, chunk.locations[row]);
    if (!is_pts_) append_attributes(to, chunk, row);
  }

  void append_fields(std::string& to, std::int32_t element) const {
    for (const Field& field : options_.fields) {
      const std::int32_t code = field.code_of(element);
      if (code < 0) {
        append_text(to, "");
        continue;
      }
      append_value_cell(to, field.categories[code], separator_);
      to += separator_;
    }
  }

  void append_location(std::string& to, Location location) const {
    const auto append = [&](std::int32_t row, std::string Element::*field) {
      append_text(to, row < 0 ? std::string_view{} : options_.elements[row].*field);
    };
    append(location.space, &Element::id);
    append(location.space, &Element::name);
    append(location.storey, &Element::name);
  }

  void append_hit(std::string& to, const Hit& hit, glm::dvec3 point) const {
    for (const double value : hit_values(hit, point)) append_value(to, value);
    append_element(to, hit.element);
  }

  void append_attributes(std::string& to, const Chunk& chunk, std::size_t row) const {
    const char* record = chunk.record(options_.layout, row);
    for (const Attribute& attribute : options_.layout.attributes) {
      if (attribute.storage != Attribute::Storage::binary) {
        append_text(to, chunk.cell(attribute, record));
        continue;
      }
      if (attribute.plain()) {
        append_stored(to, attribute.type, record + attribute.offset);
      } else {
        const double value = chunk.value(attribute, record);
        append_stored(to, ScalarType::f64, reinterpret_cast<const char*>(&value));
      }
      to += separator_;
    }
  }

  /// Between blanks an empty cell would vanish, so there "nan" and "-" stand in.
  void append_value(std::string& to, double value) const {
    if (!std::isnan(value) || separator_ == blanks) append_length(to, value);
    to += separator_;
  }

  void append_text(std::string& to, std::string_view text) const {
    append_cell(to, text.empty() && separator_ == blanks ? "-" : text, separator_);
    to += separator_;
  }

  void append_element(std::string& to, std::int32_t element) const {
    if (element != no_element) {
      IFCSDF_EXPECT(static_cast<std::size_t>(element) < element_cells_.size());
      to += element_cells_[element];
    } else {
      append_text(to, "");
      append_text(to, "");
      if (has_file_) append_text(to, "");
    }
  }

  char separator_;
  bool is_pts_;
  bool has_file_;
  std::string header_;  ///< Held back until there are rows, so that a bad input prints nothing.
  std::vector<std::string> element_cells_;
};

}  // namespace

std::unique_ptr<Writer> create_text(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  return std::make_unique<TextWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

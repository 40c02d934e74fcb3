#include <fmt/format.h>

#include "base/assert.h"
#include "points/element_table.h"
#include "points/npy/header.h"
#include "points/npy/npy.h"
#include "points/record_packer.h"

namespace ifcsdf::points {
namespace {

/// A structured array, with the table of elements and any legend in files beside it.
class NpyWriter final : public Writer {
 public:
  NpyWriter(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)},
        table_{options_.create_beside(element_table_beside(options_.path))},
        packer_{options_} {
    if (!options_.fields.empty()) legend_ = options_.create_beside(legend_beside(options_.path));
    if (options_.layout.rows == RowKind::rays) {
      for (const char* name : {"distance", "x", "y", "z", "nx", "ny", "nz", "s", "t"}) {
        packer_.add(name, ScalarType::f64);
      }
      packer_.add("element", ScalarType::i32);
    } else {
      for (const char* name : {"x", "y", "z"}) packer_.add(name, ScalarType::f64);
      packer_.add_label();
    }
    packer_.add_attributes();
    const std::string first_header = header();
    header_size_ = first_header.size();
    sink_->write(first_header);
  }

  void write(const Chunk& chunk) override {
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      to.resize((last - first) * packer_.record_size());
      for (std::size_t row = first; row < last; ++row) {
        char* record = &to[(row - first) * packer_.record_size()];
        if (options_.layout.rows == RowKind::rays) {
          store_hit(record, chunk.hits[row], chunk.positions[row]);
        } else {
          store(record, chunk.positions[row]);
          store_label(record + sizeof(glm::dvec3), chunk, row);
        }
        packer_.pack(chunk, row, record);
      }
    });
  }

  void finish(Input* /*rest*/) override {
    IFCSDF_ASSERT(header().size() == header_size_);
    sink_->write_at(0, header());
    table_->write(element_table(options_.elements));
    if (legend_) legend_->write(legend_table(options_.fields, code_names(options_)));
    packer_.warn_of_losses();
  }

  void commit() override {
    sink_->commit();
    table_->commit();
    if (legend_) legend_->commit();
  }

 private:
  static void store_hit(char* at, const Hit& hit, glm::dvec3 point) {
    for (const double value : hit_values(hit, point)) {
      store(at, value);
      at += sizeof value;
    }
    store(at, hit.element);
  }

  /// Of one length, whatever the count.
  [[nodiscard]] std::string header() const {
    std::string type;
    for (const Attribute& field : packer_.fields()) {
      type += fmt::format("('{}', '<{}'), ", field.name, npy_type(field.type));
    }
    return npy_header("[" + type + "]", fmt::format("({:20},)", rows_written_));
  }

  std::unique_ptr<ByteSink> table_;
  std::unique_ptr<ByteSink> legend_;
  RecordPacker packer_;
  std::size_t header_size_ = 0;
};

}  // namespace

std::unique_ptr<Writer> create_npy(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  return std::make_unique<NpyWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

#include <fmt/format.h>

#include "points/fields.h"
#include "points/npy_header.h"

namespace ifcsdf::points {
namespace {

/// A structured array, and the table of elements in a file beside it.
class NpyWriter final : public Writer {
 public:
  NpyWriter(std::unique_ptr<Sink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)},
        table_{options_.create_beside(element_table_beside(options_.path))},
        fields_{options_} {
    if (options_.layout.rows == Rows::rays) {
      for (const char* name : {"distance", "x", "y", "z", "nx", "ny", "nz", "s", "t"}) {
        fields_.add(name, Number::f64);
      }
      fields_.add("element", Number::i32);
    } else {
      for (const char* name : {"x", "y", "z"}) fields_.add(name, Number::f64);
      fields_.add_label();
    }
    fields_.add_attributes();
    sink_->write(header());
  }

  void write(const Chunk& chunk) override {
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      to.resize((last - first) * fields_.record_size());
      for (std::size_t row = first; row < last; ++row) {
        char* record = &to[(row - first) * fields_.record_size()];
        if (options_.layout.rows == Rows::rays) {
          store_hit(record, chunk.hits[row], chunk.positions[row]);
        } else {
          store(record, chunk.positions[row]);
          store_label(record + sizeof(glm::dvec3), chunk.labels[row]);
        }
        fields_.pack(chunk, row, record);
      }
    });
  }

  void finish(Input* /*rest*/) override {
    sink_->rewrite_header(header());
    table_->write(element_table(options_.elements));
    fields_.warn_of_losses();
  }

  void commit() override {
    sink_->commit();
    table_->commit();
  }

 private:
  static void store_hit(char* at, const Hit& hit, glm::dvec3 point) {
    for (const double value : hit_measures(hit, point)) {
      store(at, value);
      at += sizeof value;
    }
    store(at, hit.element);
  }

  /// Of one length, whatever the count.
  [[nodiscard]] std::string header() const {
    std::string type;
    for (const Attribute& field : fields_.list()) {
      type += fmt::format("('{}', '<{}'), ", field.name, npy_type(field.type));
    }
    return npy_header("[" + type + "]", fmt::format("({:20},)", rows_written_));
  }

  std::unique_ptr<Sink> table_;
  Fields fields_;
};

}  // namespace

std::unique_ptr<Writer> create_npy(std::unique_ptr<Sink> sink, WriteOptions options) {
  return std::make_unique<NpyWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

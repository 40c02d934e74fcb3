#include <fmt/format.h>

#include <algorithm>

#include "ifcsdf/error.h"
#include "points/column_names.h"
#include "points/las/labels.h"
#include "points/las/las.h"
#include "points/record_packer.h"

namespace ifcsdf::points {
namespace {

/// LAS from LAS: the same file, with a label after each point.
class LasCopyWriter final : public Writer {
 public:
  LasCopyWriter(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)},
        source_{*options_.layout.las},
        header_{source_} {
    if (options_.layout.record_size + added_size() > UINT16_MAX) {
      throw Error{"the points have no room for labels"};
    }
    header_.set(LasHeader::point_size, options_.layout.record_size + added_size());
    describe_labels(header_, descriptors(), options_);
    for (const auto field : {LasHeader::waveforms_start, LasHeader::extended_start}) {
      if (source_.get(field) >= source_.points_end()) {
        header_.set(field, source_.get(field) - source_.points_end() + header_.points_end());
      }
    }
    sink_->write(header_.bytes());
  }

  void write(const Chunk& chunk) override {
    const std::size_t size = options_.layout.record_size;
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      to.resize((last - first) * (size + added_size()));
      char* out = to.data();
      for (std::size_t row = first; row < last; ++row, out += size + added_size()) {
        std::memcpy(out, chunk.record(options_.layout, row), size);
        store_label(out + size, chunk, row);
        store_codes(out + size + label_size(options_), options_, chunk, row);
      }
    });
  }

  void finish(Input* rest) override {
    sink_->end_rows();
    if (rest == nullptr) return;
    const std::uint32_t records = source_.get(LasHeader::extended_count);
    if (records != 0) copy(*rest, source_.get(LasHeader::extended_start) - source_.points_end());
    for (std::uint32_t i = 0; i < records; ++i) {
      VariableLengthRecord record{
          rest->take(VariableLengthRecord::extended_header_size, "an extended record"), {}};
      // The header now describes all extra bytes, and a file may do that only once.
      if (record.describes_extra_bytes()) record.set_id(superseded);
      sink_->write(record.header);
      copy(*rest, record.extended_size());
    }
    while (const std::size_t size = rest->peek(piece_size).size()) copy(*rest, size);
  }

 private:
  static constexpr std::size_t piece_size = std::size_t{1} << 20;
  static constexpr std::uint16_t superseded = 7;  ///< The id of a record that no longer holds.

  [[nodiscard]] std::size_t added_size() const {
    return label_size(options_) + sizeof(std::int32_t) * options_.fields.size();
  }

  [[nodiscard]] std::vector<ExtraBytes> descriptors() const {
    std::vector<ExtraBytes> all;
    for (const ExtraBytes& extra : ExtraBytes::of(source_, [](const std::string&) {})) {
      for (ExtraBytes& run : extra.portable()) all.push_back(std::move(run));
    }
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const ExtraBytes& extra : all) names.push_back(extra.name());
    std::vector<ExtraBytes> labels = label_descriptors(options_.has_locations);
    for (const std::string& name : code_names(options_))
      labels.emplace_back(name, ScalarType::i32, "");
    std::vector<std::string> taken;
    taken.reserve(labels.size());
    for (const ExtraBytes& label : labels) taken.push_back(label.name());
    names = distinct_names(std::move(names), taken, longest_field_name);
    for (std::size_t i = 0; i < all.size(); ++i) all[i].rename(names[i]);
    for (ExtraBytes& label : labels) all.push_back(std::move(label));
    return all;
  }

  void copy(Input& from, std::uint64_t size) {
    while (size > 0) {
      const std::string piece =
          from.take(std::min<std::uint64_t>(size, piece_size), "an extended record");
      sink_->write(piece);
      size -= piece.size();
    }
  }

  const LasHeader& source_;
  LasHeader header_;
};

}  // namespace

std::unique_ptr<Writer> create_las_copy(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  return std::make_unique<LasCopyWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

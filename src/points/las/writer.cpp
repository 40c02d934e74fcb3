#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "ifcsdf/error.h"
#include "points/column_names.h"
#include "points/las/intensity.h"
#include "points/las/labels.h"
#include "points/las/las.h"
#include "points/record_packer.h"

namespace ifcsdf::points {
namespace {

/// LAS 1.4 from any other format: point format 7 if there are colours, and else 6.
class LasWriter final : public Writer {
 public:
  LasWriter(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : Writer{std::move(sink), std::move(options)},
        format_{colours_of(options_.layout).empty() ? 6 : 7},
        standard_{LasFields::of_format(format_)},
        packer_{options_, standard_.size} {
    packer_.add_label();
    packer_.stretch_colours(ScalarType::u16);
    std::vector<std::string> reserved{"x", "y", "z", "X", "Y", "Z"};
    for (const Attribute& field : standard_.attributes) {
      reserved.push_back(field.name);
      if (const Attribute* from = source_of(field)) {
        packer_.map_attribute(*from, field.type, field.offset);
      } else if (field.name == "intensity") {
        intensity_.emplace(options_);
        if (!intensity_->is_used()) intensity_.reset();
      }
    }
    packer_.add_attributes(reserved);
    make_header();
  }

  void write(const Chunk& chunk) override {
    for (const glm::dvec3& position : chunk.positions) {
      if (is_finite(position)) bounds_.add(position);
    }
    if (!started_) start();
    check_range();
    packer_.find_colour_range(chunk);
    if (intensity_) intensity_->find_range(chunk);
    const std::size_t size = packer_.record_size();
    write_rows(chunk, [&](std::string& to, std::size_t first, std::size_t last) {
      to.resize((last - first) * size);
      for (std::size_t row = first; row < last; ++row) {
        char* record = &to[(row - first) * size];
        const glm::dvec3 position = chunk.positions[row];
        if (is_finite(position)) store(record, glm::ivec3{steps(position)});
        if (intensity_) store(record + 12, (*intensity_)(chunk, row));
        record[14] = only_return;
        // LAS has no NaN. Such a point keeps its row, at the offset and marked as deleted.
        record[15] = is_finite(position) ? '\0' : withheld;
        store_label(record + standard_.size, chunk, row);
        packer_.pack(chunk, row, record);
      }
    });
  }

  void finish(Input* /*rest*/) override {
    if (!started_) start();
    sink_->end_rows();
    header_.set(LasHeader::full_count, rows_written_);
    header_.set(LasHeader::first_return_count, rows_written_);
    for (int axis = 0; axis < 3 && !bounds_.empty(); ++axis) {
      const auto stored = [&](glm::dvec3 p) { return (steps(p) * scale_ + origin_)[axis]; };
      store(&header_.block[LasHeader::bounds_offset + 16 * axis],
            glm::dvec2{stored(bounds_.max), stored(bounds_.min)});
    }
    sink_->write_at(0, header_.block);
    packer_.warn_of_losses();
    if (intensity_) intensity_->warn_of_losses();
  }

 private:
  static constexpr char only_return = 0x11;
  static constexpr char withheld = 0x04;
  static constexpr std::uint16_t synthetic_returns = 0x08;

  /// The attribute that goes into one of LAS's own fields, if any: a colour, or one that fits.
  [[nodiscard]] const Attribute* source_of(const Attribute& field) const {
    for (const Attribute& attribute : options_.layout.attributes) {
      const bool fits = attribute.type == field.type || packer_.is_colour(attribute) ||
                        (attribute.type == ScalarType::u8 && field.type == ScalarType::u16);
      if (fits && field.bits == 0 && attribute.storage != Attribute::Storage::text &&
          name_key(attribute.name) == name_key(field.name)) {
        return &attribute;
      }
    }
    return nullptr;
  }

  void make_header() {
    header_.block = "LASF";
    header_.block.resize(LasHeader::size_in_1_4);
    header_.set(LasHeader::global_encoding, synthetic_returns | LasHeader::crs_in_wkt);
    header_.set(LasHeader::major_version, 1);
    header_.set(LasHeader::minor_version, 4);
    set_las_text(header_.block, LasHeader::system_offset, 32, "OTHER");
    header_.set(LasHeader::block_size, LasHeader::size_in_1_4);
    header_.set(LasHeader::point_format, format_);
    header_.set(LasHeader::point_size, packer_.record_size());
    std::vector<ExtraBytes> descriptors = label_descriptors(options_.has_locations);
    for (const Attribute& field : std::span{packer_.fields()}.subspan(descriptors.size())) {
      descriptors.emplace_back(field.name, field.type, "");
    }
    describe_labels(header_, descriptors, options_);
  }

  /// Chooses steps of 0.0001 around the first points, or coarser ones if those spread very far.
  void start() {
    started_ = true;
    if (!bounds_.empty()) {
      // The middle of the points, to the nearest 1000.
      origin_ = glm::round(bounds_.min / 2000.0 + bounds_.max / 2000.0) * 1000.0;
      while (scale_ < 1 && glm::length(bounds_.size()) > scale_ * INT32_MAX) scale_ *= 10;
    }
    if (scale_ > finest_scale) {
      options_.warn(fmt::format("{}: the points spread so far that LAS rounds them to {:g}",
                                options_.path.string(), scale_));
    }
    header_.set(LasHeader::scale, glm::dvec3{scale_});
    header_.set(LasHeader::origin, origin_);
    sink_->write(header_.bytes());
  }

  void check_range() const {
    if (bounds_.empty()) return;
    const glm::dvec3 reach = glm::max(glm::abs(steps(bounds_.min)), glm::abs(steps(bounds_.max)));
    if (std::max({reach.x, reach.y, reach.z}) <= INT32_MAX) return;
    throw Error{
        fmt::format("{}: the points spread over {:g}, which overflows LAS's 32-bit coordinates in "
                    "steps of {:g}: write PLY, npy or text instead",
                    options_.path.string(), glm::length(bounds_.size()), scale_)};
  }

  [[nodiscard]] glm::dvec3 steps(glm::dvec3 position) const {
    const glm::dvec3 exact = (position - origin_) / scale_;
    return {std::rint(exact.x), std::rint(exact.y), std::rint(exact.z)};
  }

  static constexpr double finest_scale = 1e-4;  ///< In the file's unit, usually metres.

  int format_;
  LasFields standard_;
  RecordPacker packer_;
  std::optional<IntensityScale> intensity_;  ///< Unless there is none, or it fits as it is.
  LasHeader header_;
  Box bounds_;
  glm::dvec3 origin_{0};
  double scale_ = finest_scale;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Writer> create_las(std::unique_ptr<ByteSink> sink, WriteOptions options) {
  return std::make_unique<LasWriter>(std::move(sink), std::move(options));
}

}  // namespace ifcsdf::points

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/words.h"
#include "points/blocks.h"
#include "points/las/fields.h"
#include "points/las/las.h"
#include "points/las/units.h"

namespace ifcsdf::points {
namespace {

class LasReader final : public Reader {
 public:
  LasReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options},
        header_{std::make_shared<LasHeader>(LasHeader::read(input_))} {
    check_header();
    const Warn tell = [this](const std::string& line) { warn(line); };
    header_->read_extended_records(input_, tell);
    if (trailer_start() != 0 && header_->points_end() > trailer_start()) fail_no_room();
    LasFields fields = LasFields::of_format(header_->get(LasHeader::point_format));
    const std::uint64_t full_count = header_->get(LasHeader::full_count);
    if (full_count != 0 && full_count != header_->point_count()) {
      warn(fmt::format("the header counts both {} and {} points, and the first is believed",
                       header_->point_count(), full_count));
    }
    for (const ExtraBytes& extra : ExtraBytes::of(*header_, tell)) extra.add_to(fields);
    if (fields.attributes.size() > max_columns) {
      input_.fail(fmt::format("past the limit of {} fields", max_columns));
    }
    IFCSDF_ASSERT(fields.size == header_->get(LasHeader::point_size));
    layout_.attributes = std::move(fields.attributes);
    layout_.record_size = fields.size;
    layout_.las = header_;
    layout_.stated_units = stated_units(*header_);
  }

  bool read_rows(Chunk& chunk) override {
    if (!read_records(chunk, header_->point_count())) {
      check_end();
      if (withheld_ != 0)
        warn(
            fmt::format("{} points are marked as withheld, and get no answer", grouped(withheld_)));
      return false;
    }
    const glm::dvec3 scale = header_->get(LasHeader::scale);
    const glm::dvec3 origin = header_->get(LasHeader::origin);
    for_each_block(chunk.size(), [&](std::size_t first, std::size_t last) {
      for (std::size_t row = first; row < last; ++row) {
        chunk.positions[row] =
            glm::dvec3{load<glm::ivec3>(chunk.record(layout_, row))} * scale + origin;
      }
    });
    find_withheld(chunk);
    return true;
  }

 private:
  void find_withheld(Chunk& chunk) {
    chunk.withheld.clear();
    // In LAS 1.0 that bit is a part of the class.
    if (header_->get(LasHeader::minor_version) == 0) return;
    const Attribute& flag = *std::ranges::find(layout_.attributes, "withheld", &Attribute::name);
    for (std::size_t row = 0; row < chunk.size(); ++row) {
      const auto byte = load<std::uint8_t>(chunk.record(layout_, row) + flag.offset);
      if ((byte >> flag.first_bit & 1) != 0) chunk.withheld.push_back(row);
    }
    withheld_ += chunk.withheld.size();
  }

  /// Where the records that follow the points begin, or 0 if there are none.
  [[nodiscard]] std::uint64_t trailer_start() const {
    const bool has_waveforms = (header_->get(LasHeader::global_encoding) & 2) != 0;
    if (header_->get(LasHeader::extended_count) != 0) {
      return header_->get(LasHeader::extended_start);
    }
    return has_waveforms ? header_->get(LasHeader::waveforms_start) : 0;
  }

  void check_header() const {
    const int format = header_->get(LasHeader::point_format);
    const std::size_t size = header_->get(LasHeader::point_size);
    if (layout_.rows == RowKind::rays) input_.fail("LAS holds points, not rays");
    if (format >= 0x40) {
      input_.fail("LAZ needs the Python package's ifcsdf command: install it with the extra [laz]");
    }
    if (format > last_las_format) input_.fail(fmt::format("LAS has no point format {}", format));
    if (size < LasFields::of_format(format).size) {
      input_.fail(fmt::format("{} bytes are too few for a point of format {}", size, format));
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (!std::isnormal(header_->get(LasHeader::scale)[axis]) ||
          !std::isfinite(header_->get(LasHeader::origin)[axis])) {
        input_.fail("the header's scale is zero, or it or the offset is not finite");
      }
    }
    if (header_->point_count() > (std::uint64_t{1} << 62) / size) fail_no_room();
  }

  [[noreturn]] void fail_no_room() const {
    input_.fail(fmt::format("the header promises {} points, but there is no room for so many",
                            header_->point_count()));
  }

  /// A writer that was cut off leaves a count that is too low.
  void check_end() {
    const bool more = trailer_start() != 0
                          ? trailer_start() - header_->points_end() >= layout_.record_size
                          : input_.peek(layout_.record_size).size() == layout_.record_size;
    if (!more) return;
    const std::string cause = fmt::format(
        "the header counts {} points, but there is room for more after them", rows_read_);
    if (rows_read_ == 0) input_.fail(cause);
    warn(cause + ", which is not read");
  }

  std::shared_ptr<LasHeader> header_;
  std::uint64_t withheld_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_las(Input input, const ReadOptions& options) {
  return std::make_unique<LasReader>(std::move(input), options);
}

}  // namespace ifcsdf::points

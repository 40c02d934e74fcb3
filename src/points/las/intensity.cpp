#include "points/las/intensity.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "points/column_names.h"

namespace ifcsdf::points {

IntensityScale::IntensityScale(const WriteOptions& options) : options_{options} {
  // CloudCompare writes the second name, and the Point Cloud Library and ROS the first.
  for (const std::string_view name : {"intensity", "scalarintensity"}) {
    for (const Attribute& attribute : options.layout.attributes) {
      if (source_ == nullptr && attribute.storage != Attribute::Storage::text &&
          name_key(attribute.name) == name) {
        source_ = &attribute;
      }
    }
  }
}

void IntensityScale::find_range(const Chunk& chunk) {
  Interval found;
  for (std::size_t row = 0; row < chunk.size(); ++row) {
    const double value = chunk.value(*source_, chunk.record(options_.layout, row));
    if (std::isfinite(value)) found = {std::min(found.min, value), std::max(found.max, value)};
  }
  const auto holds_all = [&](Interval range) {
    return range.min <= found.min && found.max <= range.max;
  };
  if (const auto& limits = chunk.intensity_limits;
      limits && holds_all({(*limits)[0], (*limits)[1]})) {
    range_ = {(*limits)[0], (*limits)[1]};
    return;
  }
  if (guessed_.empty() && !holds_all({0, 0})) {
    constexpr std::array<Interval, 3> usual{{{0, 1}, {0, UINT16_MAX}, {-2048, 2047}}};
    const bool is_whole = source_->type < ScalarType::f32 && !source_->converted();
    const auto* first = std::find_if(usual.begin() + (is_whole ? 1 : 0), usual.end(), holds_all);
    guessed_ = first != usual.end() ? *first
                                    : Interval{std::min(found.min, 0.0), std::max(found.max, 0.0)};
  }
  range_ = guessed_.empty() ? Interval{0, 1} : guessed_;
  is_clamped_ = is_clamped_ || !holds_all(range_);
}

std::uint16_t IntensityScale::operator()(const Chunk& chunk, std::size_t row) const {
  const double value = chunk.value(*source_, chunk.record(options_.layout, row));
  const double share = (value - range_.min) / (range_.max - range_.min);
  return share > 0 ? static_cast<std::uint16_t>(std::lround(std::min(share, 1.0) * UINT16_MAX)) : 0;
}

void IntensityScale::warn_of_losses() const {
  if (!is_clamped_) return;
  options_.warn(fmt::format(
      "{}: the first intensities were taken to run from {:g} to {:g}, and later ones are cut off "
      "there; the extra bytes keep them all",
      options_.path.string(), guessed_.min, guessed_.max));
}

}  // namespace ifcsdf::points

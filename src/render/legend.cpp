#include "render/legend.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/words.h"

namespace ifcsdf {
namespace {

constexpr glm::ivec2 least_picture{240, 120};

// In pixels, at a scale of 1.
constexpr int legend_margin = 8;
constexpr int row_height = 16;
constexpr int swatch_side = Canvas::glyph_size.y;
constexpr int label_indent = swatch_side + 6;

constexpr int tick_count = 5;

/// Evenly spaced numbers from the top of the range down, or its only one.
std::vector<double> ticks_of(Interval range) {
  if (range.empty()) return {};
  if (range.min == range.max) return {range.min};
  std::vector<double> ticks(tick_count);
  for (int i = 0; i < tick_count; ++i)
    ticks[i] = std::lerp(range.max, range.min, i / (tick_count - 1.0));
  return ticks;
}

/// Enough significant digits to tell the ticks apart, and to write millions in full.
int digits_for(Interval range) {
  const double size = std::max(std::abs(range.min), std::abs(range.max));
  if (!(range.max > range.min)) return 7;
  const double whole = size < 1e7 ? std::log10(size) + 1 : 0;
  return static_cast<int>(
      std::clamp(std::max(std::log10(size / (range.max - range.min)) + 4, whole), 4.0, 17.0));
}

}  // namespace

Legend::Legend(const Colouring& colouring, const ColourMap& map, glm::ivec2 picture)
    : colouring_{colouring},
      map_{map},
      picture_{picture},
      scale_{std::max(std::min(picture.x / 650, picture.y / 400), 1)} {
  if (picture.x < least_picture.x || picture.y < least_picture.y) return;
  for (const std::string& category : colouring.categories)
    entries_.push_back({category, static_cast<double>(entries_.size())});
  for (const double tick : ticks_of(map.range()))
    entries_.push_back({fmt::format("{:.{}g}", tick, digits_for(map.range())), tick});
  const auto missing =
      std::ranges::count_if(colouring.values, [](double v) { return std::isnan(v); });
  if (missing > 0) no_value_ = fmt::format("No value ({})", grouped(missing));

  int longest = character_count(no_value_);
  for (const Entry& entry : entries_) longest = std::max(longest, character_count(entry.label));
  const int content = std::max(label_indent + Canvas::glyph_size.x * longest,
                               Canvas::glyph_size.x * character_count(colouring.title));
  width_ = scale_ * std::min(content + 2 * legend_margin, picture.x / 3 / scale_);
}

glm::ivec2 Legend::corner_of(int row) const {
  return glm::ivec2{picture_.x - width_, 0} +
         scale_ * glm::ivec2{legend_margin, legend_margin + row * row_height};
}

void Legend::write_label(Canvas& canvas, int row, std::string_view label) const {
  const int room = (width_ / scale_ - 2 * legend_margin - label_indent) / Canvas::glyph_size.x;
  canvas.write(elided(label, room), corner_of(row) + glm::ivec2{scale_ * label_indent, 0}, scale_);
}

int Legend::draw_entry(Canvas& canvas, int row, const Entry& entry) const {
  canvas.fill(corner_of(row), corner_of(row) + scale_ * swatch_side, map_(entry.value));
  write_label(canvas, row, entry.label);
  return row + 1;
}

// If not all fit, it lists those that most pixels show.
int Legend::draw_categories(Canvas& canvas, int row, int rows,
                            std::span<const std::int32_t> seen) const {
  const auto count = static_cast<int>(entries_.size());
  const int shown = count <= rows ? count : rows - 1;
  std::vector<std::size_t> pixels(entries_.size());
  for (const std::int32_t element : seen.first(shown < count ? seen.size() : 0)) {
    if (element != no_element && !std::isnan(colouring_.values[element]))
      ++pixels[static_cast<std::size_t>(colouring_.values[element])];
  }
  std::vector<std::size_t> listed(entries_.size());
  std::iota(listed.begin(), listed.end(), 0);
  std::ranges::stable_sort(listed, std::greater{}, [&](std::size_t i) { return pixels[i]; });
  listed.resize(shown);
  std::ranges::sort(listed);
  for (const std::size_t i : listed) row = draw_entry(canvas, row, entries_[i]);
  if (shown < count) write_label(canvas, row++, fmt::format("{} more", grouped(count - shown)));
  return row;
}

int Legend::draw_bar(Canvas& canvas, int row, int rows) const {
  // A short strip has room for every second tick alone.
  const int stride = rows < tick_count ? 2 : 1;
  const int gaps = (tick_count - 1) / stride;
  const int rows_per_gap = std::clamp((rows - 1) / gaps, 1, 3);
  const int last_row = row + gaps * rows_per_gap;
  const glm::ivec2 top = corner_of(row);
  const int side = scale_ * swatch_side;
  const int length = corner_of(last_row).y - top.y;
  for (int y = 0; y < length + side; ++y) {
    const double share = std::clamp((y + 0.5 - side / 2.0) / length, 0.0, 1.0);
    canvas.fill(top + glm::ivec2{0, y}, top + glm::ivec2{side, y + 1},
                map_(std::lerp(map_.range().max, map_.range().min, share)));
  }
  for (int gap = 0; gap <= gaps; ++gap)
    write_label(canvas, row + gap * rows_per_gap, entries_[gap * stride].label);
  return last_row + 1;
}

void Legend::draw(Picture& picture) const {
  if (width_ == 0) return;
  Canvas canvas{picture.colour};
  canvas.fill({picture_.x - width_, 0}, picture_, glm::dvec3{1});
  const int room = (width_ / scale_ - 2 * legend_margin) / Canvas::glyph_size.x;
  canvas.write(elided(colouring_.title, room), corner_of(0), scale_);
  const int rows =
      (picture_.y / scale_ - 2 * legend_margin) / row_height - (no_value_.empty() ? 1 : 2);
  const int row = map_.range().min < map_.range().max
                      ? draw_bar(canvas, 1, rows)
                      : draw_categories(canvas, 1, rows, picture.element);
  if (!no_value_.empty()) draw_entry(canvas, row, {no_value_, NAN});
}

}  // namespace ifcsdf

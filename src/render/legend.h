// The legend of a picture that is coloured by a value: a strip on its right, with a title over a
// colour bar or a list of categories.
#pragma once

#include "ifcsdf/render.h"
#include "render/canvas.h"
#include "render/colour_map.h"

namespace ifcsdf {

class Legend {
 public:
  /// For a picture of that size. The colouring and the map must outlive it.
  Legend(const Colouring& colouring, const ColourMap& map, glm::ivec2 picture);

  /// In pixels. It is 0 if the picture is too small for a legend.
  [[nodiscard]] int width() const { return width_; }

  void draw(Picture& picture) const;

 private:
  /// A line of text, with the value whose colour is beside it.
  struct Entry {
    std::string label;
    double value;
  };

  /// Each takes the first row that is free, and returns the next.
  int draw_bar(Canvas& canvas, int row, int rows) const;
  int draw_categories(Canvas& canvas, int row, int rows, std::span<const std::int32_t> seen) const;
  int draw_entry(Canvas& canvas, int row, const Entry& entry) const;

  void write_label(Canvas& canvas, int row, std::string_view label) const;
  [[nodiscard]] glm::ivec2 corner_of(int row) const;

  const Colouring& colouring_;
  const ColourMap& map_;
  glm::ivec2 picture_;
  int scale_;
  std::vector<Entry> entries_;  ///< The categories, or the bar's ticks from the top.
  std::string no_value_;        ///< The label for elements with no value, if there are any.
  int width_ = 0;
};

}  // namespace ifcsdf

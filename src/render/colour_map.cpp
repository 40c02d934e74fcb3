#include "render/colour_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <numbers>

#include "ifcsdf/error.h"
#include "render/colour.h"

namespace ifcsdf {
namespace {

/// No scale or category has a grey, so this one stands for no value alone.
constexpr unsigned no_value_grey = 0xb4b4b4;

/// Viridis (van der Walt and Smith), whose lightness rises evenly.
constexpr std::array<unsigned, 9> sequential_scale{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                                   0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};

/// From blue through pale yellow to red.
constexpr std::array<unsigned, 5> diverging_scale{0x2c5fa8, 0x8fc3dd, 0xfff6bf, 0xf79a56, 0xc42326};

constexpr std::array<unsigned, 16> category_colours{
    0x4e79a7, 0xf28e2b, 0x59a14f, 0xe15759, 0xb07aa1, 0xedc948, 0x4fb8b0, 0x9c755f,
    0xff9da7, 0xa0cbe8, 0x8cd17d, 0x6a3d9a, 0xffd2a0, 0x1b6b5a, 0x8f1d3f, 0x8a8a1e};

glm::dvec3 along(std::span<const unsigned> scale, double share) {
  const double place = share * static_cast<double>(scale.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), scale.size() - 2);
  return glm::mix(from_hex(scale[stop]), from_hex(scale[stop + 1]),
                  place - static_cast<double>(stop));
}

/// Past the table, hues step by the golden angle, which keeps neighbours in the legend apart.
glm::dvec3 category_colour(std::size_t index) {
  if (index < category_colours.size()) return from_hex(category_colours[index]);
  const double turns = static_cast<double>(index) * std::numbers::phi;
  const double lightness = 0.4 + 0.15 * static_cast<double>(index % 3);
  return lightness + 0.28 * glm::cos(2 * std::numbers::pi * (turns + glm::dvec3{0, 1, 2} / 3.0));
}

}  // namespace

ColourMap::ColourMap(const Colouring& colouring, std::size_t elements)
    : is_categorical_{!colouring.categories.empty()} {
  if (colouring.values.size() != elements) {
    throw Error{fmt::format("colour_by: it has {} values for {} elements", colouring.values.size(),
                            elements)};
  }
  const auto categories = static_cast<double>(colouring.categories.size());
  for (std::size_t element = 0; element < elements; ++element) {
    const double value = colouring.values[element];
    if (std::isnan(value)) continue;
    const bool is_index = value >= 0 && value < categories && value == std::floor(value);
    if (is_categorical_ ? !is_index : std::isinf(value)) {
      throw Error{fmt::format("colour_by: element {} has the value {}, which is not {}", element,
                              value, is_categorical_ ? "the index of a category" : "finite")};
    }
    if (!is_categorical_) range_ = {std::min(range_.min, value), std::max(range_.max, value)};
  }
  if (range_.min < 0 && range_.max > 0) {
    const double reach = std::max(-range_.min, range_.max);
    range_ = {-reach, reach};
  }
}

glm::dvec3 ColourMap::operator()(double value) const {
  if (std::isnan(value)) return from_hex(no_value_grey);
  if (is_categorical_) return category_colour(static_cast<std::size_t>(value));
  if (range_.min < 0 && range_.max > 0) return along(diverging_scale, (value / range_.max + 1) / 2);
  const double extent = range_.max - range_.min;
  return along(sequential_scale, extent > 0 ? (value - range_.min) / extent : 0.5);
}

}  // namespace ifcsdf

#pragma once

#include <cstddef>
#include <glm/vec3.hpp>
#include <ranges>

namespace ifcsdf {

namespace detail {

template <class Range>
concept VectorRange = std::ranges::contiguous_range<Range> &&
    std::same_as<std::ranges::range_value_t<Range>, glm::dvec3>;

template <class Number>
concept Coordinate = std::same_as<Number, double> || std::same_as<Number, float>;

}  // namespace detail

/// A view of points or directions in the caller's memory, as doubles or floats with any strides.
class Vectors {
 public:
  /// A vector, array or span of `glm::dvec3`.
  template <detail::VectorRange Range>
  Vectors(const Range& range)  // NOLINT(google-explicit-constructor)
      : Vectors{reinterpret_cast<const double*>(std::ranges::data(range)),
                std::ranges::size(range)} {}

  /// Coordinate k of vector i is `data[i * stride + k * axis_stride]`. A stride of 0 repeats one.
  template <detail::Coordinate Number>
  Vectors(const Number* data, std::size_t count, std::ptrdiff_t stride = 3,
          std::ptrdiff_t axis_stride = 1)
      : data_{data},
        count_{count},
        stride_{stride},
        axis_stride_{axis_stride},
        single_{std::same_as<Number, float>} {}

  [[nodiscard]] std::size_t size() const { return count_; }

  [[nodiscard]] glm::dvec3 operator[](std::size_t i) const {
    return single_ ? read(static_cast<const float*>(address(i)))
                   : read(static_cast<const double*>(address(i)));
  }

  /// Where vector i begins.
  [[nodiscard]] const void* address(std::size_t i) const {
    const std::ptrdiff_t width = single_ ? sizeof(float) : sizeof(double);
    return static_cast<const char*>(data_) + static_cast<std::ptrdiff_t>(i) * stride_ * width;
  }

  [[nodiscard]] Vectors slice(std::size_t first, std::size_t count) const {
    Vectors result = *this;
    result.data_ = address(first);
    result.count_ = count;
    return result;
  }

 private:
  template <class Number>
  [[nodiscard]] glm::dvec3 read(const Number* x) const {
    return {x[0], x[axis_stride_], x[2 * axis_stride_]};
  }

  const void* data_;
  std::size_t count_;
  std::ptrdiff_t stride_;
  std::ptrdiff_t axis_stride_;
  bool single_;
};

}  // namespace ifcsdf

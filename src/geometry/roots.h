// Roots and minima of functions of one variable.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include "base/assert.h"

namespace ifcsdf {

/// A share of the first bracket. A root search ends at a shorter step.
inline constexpr double root_bracket_tolerance = 1e-14;

/// A share of the root's size, about two units in its last place. No shorter step can be taken.
inline constexpr double root_rounding = 4e-16;

/// A root of `f` between `a` and `b`, where it has the values `fa` and `fb` of opposite signs.
/// False position with the Illinois step, which keeps the bracket and converges superlinearly.
template <class Function>
[[nodiscard]] double find_root(const Function& f, double a, double b, double fa, double fb) {
  IFCSDF_EXPECT(!(fa < 0 && fb < 0) && !(fa > 0 && fb > 0));
  const double resolution =
      root_bracket_tolerance * std::abs(b - a) + root_rounding * std::max(std::abs(a), std::abs(b));
  for (int step = 0; step < 80 && fb != 0; ++step) {
    const double x = (a * fb - b * fa) / (fb - fa);
    if (!(std::abs(x - b) > resolution)) break;
    const double fx = f(x);
    if ((fx < 0) != (fb < 0)) {
      a = b;
      fa = fb;
    } else {
      fa /= 2;
    }
    b = x;
    fb = fx;
  }
  return b;
}

/// Visits each local minimum on [a, b], ends included, of the function whose derivative is `slope`.
/// It finds at most one in each of `steps` equal intervals.
template <class Slope, class Visit>
void for_each_minimum(const Slope& slope, double a, double b, int steps, const Visit& visit) {
  double x = a;
  double before = slope(a);
  if (before >= 0) visit(a);
  for (int step = 1; step <= steps; ++step) {
    const double next = a + (b - a) * step / steps;
    const double after = slope(next);
    if (before < 0 && after >= 0) visit(find_root(slope, x, next, before, after));
    x = next;
    before = after;
  }
  if (!(before >= 0)) visit(b);
}

/// Up to four numbers, in rising order.
struct Roots {
  std::array<double, 4> values{};
  int count = 0;

  void add(double x) {
    IFCSDF_EXPECT(count < std::ssize(values));
    values[count++] = x;
  }
  [[nodiscard]] const double* begin() const { return values.data(); }
  [[nodiscard]] const double* end() const { return values.data() + count; }
};

/// Where c[0] + c[1] x + c[2] x² + … changes sign in [a, b]. The roots of the derivative split the
/// range into pieces with one root at most (Yuksel, "High-Performance Polynomial Root Finding").
template <std::size_t Size>
[[nodiscard]] Roots polynomial_roots(const std::array<double, Size>& c, double a, double b) {
  Roots roots;
  if constexpr (Size == 3) {
    const double discriminant = c[1] * c[1] - 4 * c[2] * c[0];
    if (discriminant < 0) return roots;
    // This form of the quadratic formula never subtracts two nearly equal numbers.
    const double q = -(c[1] + std::copysign(std::sqrt(discriminant), c[1])) / 2;
    const double first = q / c[2];
    const double second = q == 0 ? first : c[0] / q;
    for (const double x : {std::min(first, second), std::max(second, first)}) {
      if (x >= a && x <= b) roots.add(x);
    }
  } else {
    const auto value = [&](double x) {
      double sum = 0;
      for (std::size_t i = Size; i-- > 0;) sum = sum * x + c[i];
      return sum;
    };
    std::array<double, Size - 1> derivative{};
    for (std::size_t i = 1; i < Size; ++i) derivative[i - 1] = static_cast<double>(i) * c[i];
    Roots piece_ends = polynomial_roots(derivative, a, b);
    piece_ends.add(b);
    double before = value(a);
    for (const double end : piece_ends) {
      const double after = value(end);
      if ((before < 0) != (after < 0)) roots.add(find_root(value, a, end, before, after));
      a = end;
      before = after;
    }
  }
  return roots;
}

/// The polynomial in t that is zero where o + t d is on a torus about z, centred on the origin.
[[nodiscard]] inline std::array<double, 5> torus_quartic(glm::dvec3 o, glm::dvec3 d, double major,
                                                         double minor) {
  // (|p|² − R² − r²)² = 4 R² (r² − z²), which loses fewer digits than the usual form.
  const double a = glm::dot(d, d);
  const double b = 2 * glm::dot(o, d);
  const double c = glm::dot(o, o) - major * major - minor * minor;
  const double k = 4 * major * major;
  return {c * c + k * (o.z * o.z - minor * minor), 2 * (b * c + k * o.z * d.z),
          b * b + 2 * a * c + k * d.z * d.z, 2 * a * b, a * a};
}

}  // namespace ifcsdf

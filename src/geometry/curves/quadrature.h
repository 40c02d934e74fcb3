// Numerical integration, and its inverse: what gives the length of a curve, and the place at a
// given length.
#pragma once

#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "ifcsdf/error.h"

namespace ifcsdf {

/// In metres. How near the search for a distance along a curve must come to it.
inline constexpr double chainage_residual = 1e-10;

/// A share of an integral and of its range. Two estimates that differ by less have converged.
inline constexpr double quadrature_tolerance = 1e-12;

/// Gauss–Legendre quadrature with four points in each panel.
template <class Function>
[[nodiscard]] auto gauss_legendre(const Function& f, double from, double to, int panels = 1) {
  constexpr std::pair<double, double> rule[] = {{0.3399810435848563, 0.6521451548625461},
                                                {0.8611363115940526, 0.3478548451374538}};
  const double half = (to - from) / (2 * panels);
  decltype(f(0.0)) sum{0};
  for (int i = 0; i < panels; ++i) {
    const double middle = from + (2 * i + 1) * half;
    for (const auto& [node, weight] : rule) {
      sum += (f(middle - node * half) + f(middle + node * half)) * weight;
    }
  }
  return sum * half;
}

/// The panels are halved until the result stays the same. Throws Error if that takes too many.
template <class Function>
[[nodiscard]] auto integral(const Function& f, double from, double to) {
  constexpr int max_panels = 1024;
  auto coarse = gauss_legendre(f, from, to);
  for (int panels = 2; panels <= max_panels; panels *= 2) {
    const auto fine = gauss_legendre(f, from, to, panels);
    const double size = glm::length(fine) + std::abs(to - from);
    if (glm::distance(fine, coarse) <= quadrature_tolerance * size) return fine;
    coarse = fine;
  }
  throw Error{"a curve winds too much to be followed within the limit of 1024 steps"};
}

/// Where a rising function of a curve's parameter reaches so many metres, by Newton's method.
/// `value_and_slope` gives a pair. Throws Error if there is no such place near `guess`.
template <class Function>
[[nodiscard]] double solve_for_length(const Function& value_and_slope, double length,
                                      double guess) {
  constexpr int max_steps = 50;
  const double allowed = chainage_residual + quadrature_tolerance * std::abs(length);
  for (int step = 0; step < max_steps && std::isfinite(guess); ++step) {
    const auto [value, slope] = value_and_slope(guess);
    if (std::abs(value - length) <= allowed) return guess;
    guess += (length - value) / slope;
  }
  throw Error{"a distance along a curve is not reached within the limit of 50 steps"};
}

/// The parameter at which a curve with this `speed` has come `length` far from `start`.
template <class Speed>
[[nodiscard]] double parameter_after(const Speed& speed, double start, double length) {
  if (length == 0) return start;
  const auto length_and_speed = [&](double t) {
    return std::pair{integral(speed, start, t), speed(t)};
  };
  return solve_for_length(length_and_speed, length, start + length / speed(start));
}

}  // namespace ifcsdf

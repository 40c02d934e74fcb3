// Small dense linear algebra. Only least_squares.cpp includes Eigen, which is slow to compile.
#pragma once

#include <glm/mat3x3.hpp>
#include <span>
#include <vector>

namespace ifcsdf {

/// The eigenvalues of a symmetric matrix, least first, and their eigenvectors as columns.
struct PrincipalAxes {
  glm::dvec3 values;
  glm::dmat3 vectors;
};

[[nodiscard]] PrincipalAxes principal_axes(const glm::dmat3& symmetric);

/// Weighted linear least squares, by the normal equations.
class LeastSquares {
 public:
  struct Solution {
    std::vector<double> x;

    /// The directions, of unit length, in which the equations say too little. `x` has no part
    /// along them.
    std::vector<std::vector<double>> loose;
  };

  explicit LeastSquares(std::size_t unknowns)
      : matrix_(unknowns * unknowns), right_side_(unknowns) {}

  /// Adds the equation `row` · x = `value`.
  void add(std::span<const double> row, double value, double weight);

  /// A direction is loose if its eigenvalue is less than `min_weight`. For rows of unit length that
  /// is the weight of the equations along it.
  [[nodiscard]] Solution solve(double min_weight) const;

 private:
  std::vector<double> matrix_;  ///< One triangle of it.
  std::vector<double> right_side_;
};

}  // namespace ifcsdf

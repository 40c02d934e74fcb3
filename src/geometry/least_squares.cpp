#include "geometry/least_squares.h"

#include <Eigen/Eigenvalues>
#include <glm/gtc/type_ptr.hpp>

#include "base/assert.h"

namespace ifcsdf {

PrincipalAxes principal_axes(const glm::dmat3& symmetric) {
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(Eigen::Matrix3d::Map(glm::value_ptr(symmetric)));
  return {glm::make_vec3(solver.eigenvalues().data()),
          glm::make_mat3(solver.eigenvectors().data())};
}

void LeastSquares::add(std::span<const double> row, double value, double weight) {
  IFCSDF_EXPECT(row.size() == right_side_.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    const double weighted = weight * row[i];
    right_side_[i] += weighted * value;
    for (std::size_t j = i; j < row.size(); ++j) matrix_[i * row.size() + j] += weighted * row[j];
  }
}

LeastSquares::Solution LeastSquares::solve(double min_weight) const {
  IFCSDF_EXPECT(min_weight > 0);
  const std::size_t size = right_side_.size();
  const auto count = static_cast<Eigen::Index>(size);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver{
      Eigen::MatrixXd{Eigen::MatrixXd::Map(matrix_.data(), count, count)}};
  Solution solution{std::vector<double>(size), {}};
  for (Eigen::Index k = 0; k < count; ++k) {
    const std::span vector{solver.eigenvectors().data() + k * count, size};
    if (solver.eigenvalues()[k] < min_weight) {
      solution.loose.emplace_back(vector.begin(), vector.end());
      continue;
    }
    double along = 0;
    for (std::size_t i = 0; i < size; ++i) along += vector[i] * right_side_[i];
    for (std::size_t i = 0; i < size; ++i)
      solution.x[i] += along / solver.eigenvalues()[k] * vector[i];
  }
  return solution;
}

}  // namespace ifcsdf

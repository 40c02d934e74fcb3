#include "points/text/transform_file.h"
#include <fmt/format.h>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/text/csv.h"
#include "points/text/decoder.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {

void check_transform(const glm::dmat4& matrix) {
  if (glm::transpose(matrix)[3] != glm::dvec4{0, 0, 0, 1}) {
    throw Error{"the matrix's last row must be 0 0 0 1, and its last column the translation"};
  }
  if (!std::isnormal(glm::determinant(glm::dmat3{matrix})) ||
      !std::isfinite(glm::length(matrix[3]))) {
    throw Error{"the matrix must be finite and invertible"};
  }
}

std::string format_transform(const glm::dmat4& matrix) {
  std::string text;
  // Adding 0 takes the sign from a zero.
  for (int i = 0; i < 16; ++i)
    text += fmt::format("{}{}", matrix[i % 4][i / 4] + 0.0, i % 4 == 3 ? '\n' : ' ');
  return text;
}

glm::dmat4 read_transform(const std::filesystem::path& path) {
  constexpr std::size_t max_size = 1 << 16;
  Input input{open_file(path), path.string()};
  TextDecoder decoder{input};
  std::string text;
  while (decoder.append(text, max_size)) {
    if (text.size() > max_size) input.fail("too long for a 4 x 4 matrix");
  }
  std::vector<double> numbers;
  for (const std::string_view line : split(text, "\n")) {
    if (is_comment(line)) continue;
    std::vector<std::string_view> cells = split(line, " \t;");
    if (cells.size() != 4 || cells[0].ends_with(',')) cells = split(line, " \t;,");
    for (const std::string_view cell : cells) {
      std::optional<double> number = parse_number(cell);
      if (!number) number = parse_number(normalised_number(cell, ','));
      if (!number) input.fail(fmt::format("{} is not a number", excerpt(cell)));
      numbers.push_back(*number);
    }
  }
  if (numbers.size() != 16) {
    input.fail(fmt::format("a 4 x 4 matrix has 16 numbers, not {}", numbers.size()));
  }
  glm::dmat4 matrix{1};
  for (int i = 0; i < 16; ++i) matrix[i % 4][i / 4] = numbers[i];
  try {
    check_transform(matrix);
  } catch (const Error& error) {
    input.fail(error.what());
  }
  return matrix;
}

}  // namespace ifcsdf::points

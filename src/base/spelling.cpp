#include "base/spelling.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/text.h"

namespace ifcsdf {
namespace {

/// Levenshtein's distance to the best part of the text (Sellers, 1980).
std::size_t edits_within(std::string_view word, std::string_view text) {
  std::vector<std::size_t> column(word.size() + 1);
  std::iota(column.begin(), column.end(), 0);
  std::size_t least = column.back();
  for (const char letter : text) {
    std::size_t diagonal = 0;
    for (std::size_t i = 1; i < column.size(); ++i) {
      const std::size_t replaced =
          diagonal + (upper_case(word[i - 1]) == upper_case(letter) ? 0 : 1);
      diagonal = column[i];
      column[i] = std::min({replaced, column[i] + 1, column[i - 1] + 1});
    }
    least = std::min(least, column.back());
  }
  return least;
}

}  // namespace

std::vector<std::string> nearest_spellings(std::string_view wanted,
                                           std::vector<std::string> candidates, std::size_t count) {
  constexpr std::size_t longest_compared = 200;
  std::vector<std::tuple<std::size_t, std::size_t, std::string>> ranked;
  ranked.reserve(candidates.size());
  for (std::string& text : candidates) {
    const std::size_t size = text.size();
    const std::size_t edits = edits_within(wanted.substr(0, longest_compared),
                                           std::string_view{text}.substr(0, longest_compared));
    ranked.emplace_back(edits, size, std::move(text));
  }
  std::ranges::sort(ranked);
  candidates.resize(std::min(count, ranked.size()));
  for (std::size_t i = 0; i < candidates.size(); ++i)
    candidates[i] = std::move(std::get<2>(ranked[i]));
  return candidates;
}

}  // namespace ifcsdf

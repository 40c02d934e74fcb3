// Guesses how a text file is written: its separator, decimal mark, header and columns. "Dialect"
// and "sniffer" mean what they do in Python's `csv` module.
//
// Each choice is the one that makes most of a sample into rows of numbers. Where two readings would
// give different coordinates and the sample cannot decide, it fails rather than guess.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "points/reader.h"

namespace ifcsdf::points {

/// How one text file writes its rows.
struct TextDialect {
  struct Column {
    std::string name;
    bool numeric = true;
    bool bytes = true;  ///< Whole numbers from 0 to 255, as far as was seen.
  };

  char separator = ',';
  char decimal = '.';
  std::vector<Column> columns;
  std::vector<std::size_t> coordinates;  ///< Into `columns`.
  std::string header;                    ///< The row that names the columns, if any does.
  std::size_t start = 0;                 ///< Where the titles and the header end.
  bool has_count_lines = false;          ///< Whether a lone number counts the next rows, as in PTS.
};

/// Works out the dialect from the first whole lines of a file. Where they leave doubt, it fails
/// and names the option that settles it.
[[nodiscard]] TextDialect find_dialect(std::string_view sample, const Input& input,
                                       const ReadOptions& options);

}  // namespace ifcsdf::points

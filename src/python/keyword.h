#pragma once

#include "cli/values.h"

namespace ifcsdf::python {

/// Runs one of the command's parsers for a keyword, and throws what it refuses as an Error.
template <class Parse>
auto for_keyword(const char* name, const Parse& parse) {
  try {
    return parse();
  } catch (const cli::UsageError& error) {
    throw Error{std::string{name} + ": " + error.what()};
  }
}

}  // namespace ifcsdf::python

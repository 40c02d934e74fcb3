// The entry point of the `ifcsdf` command, which the program and `python -m ifcsdf` both call.
#pragma once

#include <string>
#include <vector>

#include "ifcsdf/codecs.h"

namespace ifcsdf::cli {

/// The whole command, for the words after the program's name. Returns the exit status: 0 done,
/// 1 bad input or a failed write, 2 wrong usage. While it runs, it handles the process's signals.
int run(const std::vector<std::string>& words, const Codecs& codecs = {});

}  // namespace ifcsdf::cli

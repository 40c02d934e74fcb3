#pragma once

#include <string>
#include <vector>

#include "points/codecs.h"

namespace ifcsdf::cli {

/// The whole command, for the words after the program's name. Returns the exit status: 0 done,
/// 1 bad input or a failed write, 2 wrong usage. While it runs, it handles the process's signals.
int run(const std::vector<std::string>& words, const points::Codecs& codecs = {});

}  // namespace ifcsdf::cli

// Refuses a grid or a mesh that is too fine for the machine, before any work is done on it.
#pragma once

#include <functional>
#include <string_view>

namespace ifcsdf {

/// Throws Error if `bytes_for(spacing)` is too much. The message names the option and the product,
/// as in "cell" and "mesh", and gives a round spacing that would fit.
void require_memory(std::string_view option, std::string_view product, double spacing,
                    const std::function<double(double)>& bytes_for);

}  // namespace ifcsdf

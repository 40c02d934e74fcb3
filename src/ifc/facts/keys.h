// The names of keys.
#pragma once

#include <string_view>

namespace ifcsdf::ifc {

/// Throws Error unless `key_values` takes it.
void check_key(std::string_view key);

}  // namespace ifcsdf::ifc

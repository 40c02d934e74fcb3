#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <string>

namespace ifcsdf::test {

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

/// Matches text that holds `part`, in either version of Catch2.
inline auto Says(const std::string& part) {
#if __has_include(<catch2/catch_all.hpp>)
  return Catch::Matchers::ContainsSubstring(part);
#else
  return Catch::Matchers::Contains(part);
#endif
}

}  // namespace ifcsdf::test

// Checks of what must hold unless the code has a bug. Bad input is never their business: that is
// an Error, in every build.
//
// They are evaluated in the test, sanitizer and fuzz builds, which set IFCSDF_ASSERTIONS. Elsewhere
// the condition is only compiled, so it must have no side effect.
#pragma once

namespace ifcsdf {

#ifdef IFCSDF_ASSERTIONS
inline constexpr bool assertions_enabled = true;
#else
inline constexpr bool assertions_enabled = false;
#endif

/// Throws std::logic_error, which no handler of bad input catches.
[[noreturn]] void fail_assertion(const char* kind, const char* condition, const char* file,
                                 int line);

}  // namespace ifcsdf

#define IFCSDF_CHECK_CONTRACT(kind, ...)          \
  (!::ifcsdf::assertions_enabled || (__VA_ARGS__) \
       ? static_cast<void>(0)                     \
       : ::ifcsdf::fail_assertion(kind, #__VA_ARGS__, __FILE__, __LINE__))

/// A precondition: if it fails, the bug is in the caller.
#define IFCSDF_EXPECT(...) IFCSDF_CHECK_CONTRACT("precondition", __VA_ARGS__)

/// An invariant or a postcondition: if it fails, the bug is here.
#define IFCSDF_ASSERT(...) IFCSDF_CHECK_CONTRACT("invariant", __VA_ARGS__)

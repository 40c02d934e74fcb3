#pragma once

#include <functional>

namespace ifcsdf {

/// A way to stop calls that take long. While it lives, calls from this thread run `check` very
/// often, on any of the threads that work for them. What that throws ends the call, and comes out
/// of it. Scenes stay usable, and a report or an output file stays as it was. It must not throw
/// Error, which stands for bad input.
class InterruptScope {
 public:
  /// An empty check suspends that of the scope around this one.
  explicit InterruptScope(std::function<void()> check);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

 private:
  std::function<void()> check_;
  const std::function<void()>* outer_;
};

}  // namespace ifcsdf

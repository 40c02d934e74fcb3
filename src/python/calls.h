// How Python calls into the library: without the GIL, hearing Ctrl-C, and with no call under way
// when the process forks or the interpreter ends.
#pragma once

#include <functional>
#include <optional>
#include <type_traits>

namespace ifcsdf::python {

void run_without_gil(const std::function<void()>& work);
void run_interruptibly(const std::function<void()>& work);

/// What `work` returns, once one of the two above has run it.
template <class Work>
auto result_of(void (*run)(const std::function<void()>&), const Work& work) {
  using Result = std::invoke_result_t<Work>;
  if constexpr (std::is_void_v<Result>) {
    run(std::cref(work));
  } else {
    std::optional<Result> result;
    run([&] { result.emplace(work()); });
    return std::move(result).value();
  }
}

/// Runs the work on this thread, which hears signals whenever the library polls for an interrupt.
template <class Work>
auto without_gil(const Work& work) {
  return result_of(run_without_gil, work);
}

/// For work in which this thread might wait long for others. Python hears signals on its main
/// thread alone, so the work gets another.
template <class Work>
auto interruptibly(const Work& work) {
  return result_of(run_interruptibly, work);
}

/// Registers the handlers for fork and exit.
void guard_calls();

}  // namespace ifcsdf::python

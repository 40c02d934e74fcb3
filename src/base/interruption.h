// Cooperative cancellation. An InterruptScope puts a check in force for its thread, parallel loops
// carry it to their tasks, and long loops poll it. What the check throws ends the call, and
// whatever was being built on first use is begun again by the next.
#pragma once

#include "ifcsdf/interrupt.h"

namespace ifcsdf {

/// Null if there is none.
inline thread_local const std::function<void()>* interrupt_check = nullptr;

/// The check may run a signal handler that queries too, so no thread-local scratch may be in use.
inline void poll_interrupt() {
  if (interrupt_check != nullptr) (*interrupt_check)();
}

/// `task`, made to poll this thread's check and to run under it, on whichever thread calls it.
template <class Task>
[[nodiscard]] auto under_interrupt_check(Task task) {
  return [check = interrupt_check, task](const auto& argument) {
    const InterruptScope scope{check != nullptr ? std::function<void()>{std::cref(*check)}
                                                : nullptr};
    poll_interrupt();
    return task(argument);
  };
}

}  // namespace ifcsdf

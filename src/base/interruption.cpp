#include "base/interruption.h"

#include <utility>

namespace ifcsdf {

InterruptScope::InterruptScope(std::function<void()> check)
    : check_{std::move(check)},
      outer_{std::exchange(interrupt_check, check_ ? &check_ : nullptr)} {}

InterruptScope::~InterruptScope() { interrupt_check = outer_; }

}  // namespace ifcsdf

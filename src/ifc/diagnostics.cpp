#include "ifc/diagnostics.h"

#include <algorithm>

#include "base/assert.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {

std::vector<std::string> Diagnostics::messages() const {
  std::vector<std::string> result;
  // The gravest come first: the first message is the reason for the status.
  for (const Status rank : {Status::partial, Status::approximate, Status::exact}) {
    for (const auto& [message, status] : messages_) {
      if (status == rank) result.push_back(message);
    }
  }
  if (has_more_) result.emplace_back("more findings of these kinds are left out");
  return result;
}

void Diagnostics::add(std::string message, Status status) {
  IFCSDF_EXPECT(status != Status::skipped);
  const bool graver = status > status_;
  status_ = std::max(status_, status);
  std::pair entry{std::move(message), status};
  if (std::ranges::find(messages_, entry) != messages_.end()) return;
  if (messages_.size() < limits::messages || graver) {
    messages_.push_back(std::move(entry));
  } else {
    has_more_ = true;
  }
}

void Diagnostics::withdraw(std::string_view remark) {
  std::erase_if(messages_, [&](const auto& entry) { return entry.first.ends_with(remark); });
  if (has_more_) return;  // The status may come from a message that was left out.
  status_ = Status::exact;
  for (const auto& [message, status] : messages_) status_ = std::max(status_, status);
}

void Diagnostics::add(const Diagnostics& other) {
  for (const auto& [message, status] : other.messages_) add(message, status);
  has_more_ = has_more_ || other.has_more_;
}

}  // namespace ifcsdf::ifc

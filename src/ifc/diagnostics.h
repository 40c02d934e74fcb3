// Collects the problems of an element or the warnings of a file, and the status that they add up
// to.
#pragma once

#include <string>
#include <vector>

#include "ifc/document.h"
#include "ifcsdf/element.h"

namespace ifcsdf::ifc {

/// What a user should know about something that was read.
class Diagnostics {
 public:
  [[nodiscard]] Status status() const { return status_; }

  /// Each once, and no more than a reader can take in.
  [[nodiscard]] std::vector<std::string> messages() const;

  /// `status` is what the finding makes of an otherwise exact element.
  void add(std::string message, Status status = Status::exact);
  void add(Entity entity, std::string_view remark, Status status = Status::exact) {
    add(entity.message(remark), status);
  }
  void add(const Diagnostics& other);

  /// Takes back the messages that end in this remark, and what they did to the status.
  void withdraw(std::string_view remark);

  /// Runs `read`. If it throws EntityError, records that something is missing and returns false.
  template <class Read>
  bool attempt(const Read& read) {
    try {
      read();
      return true;
    } catch (const EntityError& error) {
      add(error.what(), Status::partial);
      return false;
    }
  }

 private:
  Status status_ = Status::exact;
  bool has_more_ = false;
  std::vector<std::pair<std::string, Status>> messages_;
};

}  // namespace ifcsdf::ifc

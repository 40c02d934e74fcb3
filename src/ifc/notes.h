#pragma once

#include <string>
#include <vector>

#include "ifc/document.h"
#include "ifcsdf/element.h"

namespace ifcsdf::ifc {

/// What a user should know about something that was read.
class Notes {
 public:
  [[nodiscard]] Status status() const { return status_; }

  /// Each once, and no more than a reader can take in.
  [[nodiscard]] std::vector<std::string> messages() const;

  /// `status` is what the finding makes of an otherwise exact element.
  void add(std::string message, Status status = Status::exact);
  void add(Entity entity, std::string_view remark, Status status = Status::exact) {
    add(entity.says(remark), status);
  }
  void add(const Notes& other);

  /// Runs `read`. If it finds a fault, notes that something is missing and returns false.
  template <class Read>
  bool attempt(const Read& read) {
    try {
      read();
      return true;
    } catch (const Fault& fault) {
      add(fault.what(), Status::partial);
      return false;
    }
  }

 private:
  Status status_ = Status::exact;
  bool has_more_ = false;
  std::vector<std::pair<std::string, Status>> messages_;
};

}  // namespace ifcsdf::ifc

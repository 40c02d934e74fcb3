#pragma once

#include <stdexcept>
#include <string>

namespace ifcsdf {

/// Bad input. The message is one line that gives the cause, and the file and place if there is one.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file that cannot be opened, read or written, whatever it holds.
class FileError : public Error {
 public:
  FileError(const std::string& message, int code) : Error{message}, code_{code} {}

  /// The `errno` of the call that failed.
  [[nodiscard]] int code() const { return code_; }

 private:
  int code_;
};

}  // namespace ifcsdf

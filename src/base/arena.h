// Memory for many small things that are all freed together.
#pragma once

#include <memory_resource>
#include <mutex>

namespace ifcsdf {

/// A monotonic buffer for any number of threads. What is put here does not lie between longer-lived
/// allocations, where it would leave holes that the system cannot take back.
class Arena : public std::pmr::memory_resource {
 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    const std::lock_guard lock{mutex_};
    return buffer_.allocate(bytes, alignment);
  }
  void do_deallocate(void* /*memory*/, std::size_t /*bytes*/, std::size_t /*alignment*/) override {}
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::mutex mutex_;
  std::pmr::monotonic_buffer_resource buffer_;
};

}  // namespace ifcsdf

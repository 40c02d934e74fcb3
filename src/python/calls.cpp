#include "python/calls.h"

#include <nanobind/nanobind.h>
#include <oneapi/tbb/global_control.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <fstream>
#include <future>
#include <thread>

#include "ifcsdf/error.h"
#include "ifcsdf/interrupt.h"

namespace ifcsdf::python {
namespace {

namespace nb = nanobind;
using Clock = std::chrono::steady_clock;

/// How often signals are listened for. Taking the GIL may cost 5 ms if another thread wants it.
constexpr std::chrono::milliseconds signal_period{50};

/// How long a fork waits for the calls of other threads to finish, and an exit for them to stop.
/// One may be blocked on a pipe.
constexpr std::chrono::seconds longest_fork_wait{30};
constexpr std::chrono::seconds longest_exit_wait{5};

/// Ends a call. It is no std::exception, so that nothing takes it for a fault in the input.
struct Interrupted {};

/// The GIL guards all that is not atomic. There is no lock, which a child might inherit held.
struct Process {
  int running_calls = 0;
  int waiting_forks = 0;
  bool forked_during_call = false;
  unsigned long main_thread = 0;
  std::atomic<bool> is_exiting = false;
};

/// It has no destructor, so a daemon thread may use it to the very end.
Process process;

/// Before 3.14, Python ends a thread that asks for the GIL too late by unwinding its stack, which
/// aborts the process at a destructor. The thread is left asleep instead, as 3.14 leaves it.
[[gnu::noinline]] void take_gil(PyThreadState* thread) {
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours{1});
  }
}

class ReleasedGil {
 public:
  ReleasedGil() : thread_{PyEval_SaveThread()} {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { take_gil(thread_); }

  /// Returns whether a handler raised an exception, which is then set.
  [[nodiscard]] bool run_signal_handlers() const {
    take_gil(thread_);
    const bool raised = PyErr_CheckSignals() != 0;
    PyEval_SaveThread();
    return raised;
  }

 private:
  PyThreadState* thread_;
};

/// Lets other threads run until the count is zero, or the time is up.
void wait_for_zero(const int& count, std::chrono::seconds longest_wait) {
  if (count == 0) return;
  for (const auto end = Clock::now() + longest_wait; count > 0 && Clock::now() < end;) {
    const ReleasedGil released;
    std::this_thread::sleep_for(std::chrono::milliseconds{1});
  }
}

/// Counts a call for as long as it lives. It begins and ends with the GIL held.
class RunningCall {
 public:
  RunningCall() {
    if (process.forked_during_call) {
      throw Error{
          "this process was forked while a call into ifcsdf was under way that did not end within "
          "30 seconds: start it with the method \"spawn\" or \"forkserver\""};
    }
    wait_for_zero(process.waiting_forks, longest_fork_wait);
    ++process.running_calls;
  }
  RunningCall(const RunningCall&) = delete;
  RunningCall& operator=(const RunningCall&) = delete;

  ~RunningCall() { --process.running_calls; }
};

bool is_another_thread_running() {
  std::error_code error;
  for (const auto& task : std::filesystem::directory_iterator{"/proc/self/task", error}) {
    std::string stat;
    std::getline(std::ifstream{task.path() / "stat"}, stat);
    const std::size_t name_end = stat.rfind(") ");
    if (name_end != std::string::npos && stat[name_end + 2] != 'S' &&
        task.path().filename() != std::to_string(gettid())) {
      return true;
    }
  }
  return false;
}

/// A child has none of TBB's workers, but would have its record of them, and the locks that they
/// held. So they are ended first, and both processes start new ones when they need them. TBB
/// refuses while another thread that has used it lives. Then the workers are left to fall asleep,
/// which they do with no lock held, and the child works on one thread.
void before_fork() {
  ++process.waiting_forks;
  wait_for_zero(process.running_calls, longest_fork_wait);
  tbb::task_scheduler_handle scheduler{tbb::attach{}};
  if (process.running_calls > 0 || tbb::finalize(scheduler, std::nothrow)) return;
  // Limited, since the thread that runs may be none of TBB's.
  constexpr std::chrono::milliseconds longest_spin{200};
  for (const auto end = Clock::now() + longest_spin;
       is_another_thread_running() && Clock::now() < end;) {
    std::this_thread::sleep_for(std::chrono::milliseconds{1});
  }
}

void after_fork_in_parent() { --process.waiting_forks; }

void after_fork_in_child() {
  process.waiting_forks = 0;
  process.forked_during_call = process.forked_during_call || process.running_calls > 0;
  process.running_calls = 0;
  process.main_thread = PyThread_get_thread_ident();
}

/// Ends the calls of daemon threads, before the memory that they use is freed.
void before_exit() {
  process.is_exiting = true;
  wait_for_zero(process.running_calls, longest_exit_wait);
}

[[noreturn]] void end_daemon_thread() {
  PyErr_SetNone(PyExc_SystemExit);
  throw nb::python_error{};
}

/// Throws once the call is to end, as at Ctrl-C. Safe from any thread.
using InterruptCheck = std::function<void()>;

/// Runs the work without the GIL, and with the check that it is given in force.
void run_call(const std::function<void(const InterruptCheck&)>& work) {
  const bool is_main = PyThread_get_thread_ident() == process.main_thread;
  const auto must_end = [is_main] { return !is_main && process.is_exiting; };
  if (must_end()) end_daemon_thread();
  std::atomic<bool> raised = false;
  try {
    const RunningCall call;
    const ReleasedGil released;
    const std::thread::id caller = std::this_thread::get_id();
    Clock::time_point due = Clock::now() + signal_period;
    const InterruptCheck check = [&] {
      if (is_main && !raised && std::this_thread::get_id() == caller && Clock::now() >= due) {
        raised = released.run_signal_handlers();
        due = Clock::now() + signal_period;
      }
      if (raised || must_end()) throw Interrupted{};
    };
    const InterruptScope scope{std::cref(check)};
    work(check);
  } catch (...) {
    if (!raised && !must_end()) throw;
  }
  if (raised) throw nb::python_error{};
  if (must_end()) end_daemon_thread();
}

}  // namespace

void run_without_gil(const std::function<void()>& work) {
  run_call([&](const InterruptCheck&) { work(); });
}

void run_interruptibly(const std::function<void()>& work) {
  run_call([&](const InterruptCheck& check) {
    // Its destructor waits for the work, which meets the same check.
    std::future<void> done = std::async(std::launch::async, [&] {
      const InterruptScope scope{std::cref(check)};
      work();
    });
    while (done.wait_for(signal_period) != std::future_status::ready) check();
    done.get();
  });
}

void guard_calls() {
  const nb::object main_thread = nb::module_::import_("threading").attr("main_thread")();
  process.main_thread = nb::cast<unsigned long>(main_thread.attr("ident"));
  nb::module_::import_("os").attr("register_at_fork")(
      nb::arg("before") = nb::cpp_function(before_fork),
      nb::arg("after_in_parent") = nb::cpp_function(after_fork_in_parent),
      nb::arg("after_in_child") = nb::cpp_function(after_fork_in_child));
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(before_exit));
  // A daemon thread holds its objects to the end, which is no leak to print a warning about.
  nb::set_leak_warnings(false);
}

}  // namespace ifcsdf::python

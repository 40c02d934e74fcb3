#include "extract/memory_limit.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "base/maths.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// Three quarters of the least that the machine, a container or `ulimit` allows. The rest is for
/// the scene and for other programs.
double usable_bytes() {
  double bytes =
      static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream{path} >> limit) bytes = std::min(bytes, limit);
  }
  if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return 0.75 * bytes;
}

}  // namespace

void require_memory(std::string_view option, std::string_view product, double spacing,
                    const std::function<double(double)>& bytes_for) {
  const double usable = usable_bytes();
  const double needed = bytes_for(spacing);
  if (needed <= usable) return;
  constexpr double finest = 1e-9;  // In metres. Nothing finer is worth suggesting.
  double fitting = round_figure(std::max(spacing, finest));
  while (std::isfinite(fitting) && !(bytes_for(fitting) <= usable))
    fitting = round_figure(2.6 * fitting);
  throw Error{
      fmt::format("{}: at {:g} m the {} would {}, and there are {:.3g} GB; {:g} m would fit",
                  option, spacing, product,
                  std::isfinite(needed) ? fmt::format("take {:.3g} GB of memory", needed / 1e9)
                                        : "have more cells than any memory holds",
                  usable / 1e9, fitting)};
}

}  // namespace ifcsdf

#include "scene/kernels.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/rays/ray_kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

#include "scene/rays/ray_kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

Kernels kernels() {
  Kernels all{nullptr, nullptr, normalise, trace_packet, add_crossings};
  add_point_kernels(all);
  return all;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(kernels);

Kernels Kernels::best() { return HWY_DYNAMIC_DISPATCH(kernels)(); }

}  // namespace ifcsdf
#endif

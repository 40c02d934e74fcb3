#include "scene/rays/ray_kernels.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/rays/ray_kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

#include "scene/rays/ray_kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

RayKernels ray_kernels() { return {normalise, trace_packet, add_crossings}; }

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(ray_kernels);

RayKernels RayKernels::best() { return HWY_DYNAMIC_DISPATCH(ray_kernels)(); }

}  // namespace ifcsdf
#endif

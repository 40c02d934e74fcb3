#include "scene/kernels.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/points/point_kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

#include "scene/points/scene_distance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

decltype(Kernels::measure) point_kernel() { return measure; }

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(point_kernel);

decltype(Kernels::measure) best_point_kernel() { return HWY_DYNAMIC_DISPATCH(point_kernel)(); }

}  // namespace ifcsdf
#endif

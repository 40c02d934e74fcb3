#include "scene/points/point_kernels.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/points/point_kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

#include "scene/points/feet-inl.h"
#include "scene/points/tile_input-inl.h"
#include "scene/points/union_distance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

PointKernels point_kernels() { return {find_keys, begin_tile, measure, find_feet}; }

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(point_kernels);

PointKernels PointKernels::best() { return HWY_DYNAMIC_DISPATCH(point_kernels)(); }

}  // namespace ifcsdf
#endif

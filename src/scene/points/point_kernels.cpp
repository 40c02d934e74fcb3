#include "scene/kernels.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/points/point_kernels.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
#include <hwy/highway.h>

#include "scene/points/feet-inl.h"
#include "scene/points/scene_distance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

void fill_point_kernels(Kernels& kernels) {
  kernels.measure = measure;
  kernels.find_feet = find_feet;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ifcsdf {

HWY_EXPORT(fill_point_kernels);

void add_point_kernels(Kernels& kernels) { HWY_DYNAMIC_DISPATCH(fill_point_kernels)(kernels); }

}  // namespace ifcsdf
#endif

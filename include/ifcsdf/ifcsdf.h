#pragma once

#include "ifcsdf/align.h"
#include "ifcsdf/circle.h"
#include "ifcsdf/colouring.h"
#include "ifcsdf/error.h"
#include "ifcsdf/grid.h"
#include "ifcsdf/model.h"
#include "ifcsdf/point_file.h"
#include "ifcsdf/render.h"
#include "ifcsdf/report.h"
#include "ifcsdf/scan.h"
#include "ifcsdf/scene.h"
#include "ifcsdf/solid.h"

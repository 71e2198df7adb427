#pragma once

#include "adapters/adapter.hpp"

namespace mltl {

Reproduction reproduce_r2u2(const Exhibit& exhibit);

}  // namespace mltl

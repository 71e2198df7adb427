#pragma once

#include "corpus/store/case.hpp"

namespace mltl {

/// `cause_of` for a case that holds a whole specification.
std::string cause_of_spec(const Case& finding, const SpecQuestion& question);

}  // namespace mltl

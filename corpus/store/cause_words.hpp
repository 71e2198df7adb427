#pragma once

#include <string>

#include "corpus/store/case.hpp"

namespace mltl {

/// A finding's cause in words: the claim, how it fails, and what it is known by.
std::string cause_of(const Case& finding);

}  // namespace mltl

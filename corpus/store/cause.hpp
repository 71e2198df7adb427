#pragma once

#include <string>

#include "corpus/store/case.hpp"

namespace mltl {

/// What a shrunk case says about its cause. Cases with the same words are one finding. It depends
/// on the case alone, so that merging regroups the same way in any order.
std::string cause_of(const Case& finding);

/// Whether the first remedy only gives the tool more room. That names the cause by itself.
bool is_cured_by_resources(const Case& finding);

/// Whether a failure that is not yet shrunk has all that this finding needs, and so may share its
/// cause.
bool resembles(const Case& finding, const Question& question, const Failure& failure);

/// Whether one finding stands for another: they have the same cause, or the other is a larger case
/// of it, from which shrinking could not remove everything else.
bool stands_for(const Case& finding, const Case& other);

/// The operators on which, by this finding, the tool fails with nothing else in the formula.
unsigned faulty_ops(const Case& finding);

/// The order in which the smallest case of a cause is chosen. No two different cases tie.
bool is_smaller(const Case& a, const Case& b);

}  // namespace mltl

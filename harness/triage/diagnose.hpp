#pragma once

#include "harness/judge/examiner.hpp"

namespace mltl {

/// Asks the tool about the neighbours of a shrunk case, and fills in what they show: the options
/// under which the failure vanishes, a misreading that explains it, and whether it is one
/// operator's.
void diagnose(Examiner& examiner, Case& finding);

/// The question with one more of the tool's options.
Question with_option(Question question, const std::string& option);

}  // namespace mltl

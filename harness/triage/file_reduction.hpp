#pragma once

#include "harness/judge/examiner.hpp"

namespace mltl {

/// Shrinks a case that has a specification. If what is left is one plain formula that fails without
/// its file too, it is returned as that, and is not yet `shrunk`. Throws Stopped.
Case reduce_files(Examiner& examiner, Case finding, Deadline deadline, const Admits& admits);

}  // namespace mltl

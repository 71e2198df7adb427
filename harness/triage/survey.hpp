#pragma once

#include "harness/triage/comparison.hpp"
#include "harness/triage/ledger.hpp"

namespace mltl {

/// Tries the tool's stored cases, and enters those that still fail in the ledger, so that they
/// stand for their causes. A mark counts only while its own case, or one of its others, fails.
/// Cases that are not marked known are tried until `until`, and stand for a cause only if
/// `open_cases_stand`. Returns remarks for the summary. Throws Stopped.
std::vector<std::string> survey(const Builds& builds, std::vector<StoredCase> stored,
                                Ledger& ledger, bool open_cases_stand, Deadline until);

}  // namespace mltl

#pragma once

#include "corpus/shrink/spec_shrink.hpp"
#include "harness/evidence/remedies.hpp"
#include "harness/triage/triage.hpp"

namespace mltl {

/// A failure of a user's specification, as it was first seen.
struct SpecLead {
  /// The user's own reading of their file, for its lines and names.
  const Spec& user;
  /// What the tool was given, and what came of it.
  const SpecFiles& files;
  const Trial& trial;
  SpecDraft draft;
  /// The remedies on those same files, and what to call the files: "the whole file".
  RemedyTrials& remedies;
  std::string_view scope;
  /// What the trace's file is called, if the tool got the user's own cells.
  std::string trace_source;
  std::vector<std::string> options;
  Deadline shrink_until;
  /// Whether it is the baseline that fails, where the tool passes.
  bool is_fix = false;
};

struct SpecFinding {
  Resolution resolution;
  /// The ids, in the user's file, of the formulas that it is put down to.
  std::set<std::size_t> culprits;
};

/// Compares, tries the remedies, shrinks, confirms, and records. If the run is stopped meanwhile, a
/// failure that needs no confirming is recorded as far as it has been shrunk.
SpecFinding triage_spec(const Builds& builds, Triage& triage, SpecLead lead);

}  // namespace mltl

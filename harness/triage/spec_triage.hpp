#pragma once

#include "corpus/shrink/spec_shrink.hpp"
#include "harness/triage/findings.hpp"
#include "harness/triage/remedies.hpp"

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
};

struct SpecFinding {
  Resolution resolution;
  /// The ids, in the user's file, of the formulas that it is put down to.
  std::set<std::size_t> culprits;
};

/// Tries the remedies, shrinks, confirms, and records. If the run is stopped meanwhile, a failure
/// that needs no confirming is recorded as far as it has been shrunk.
SpecFinding triage_spec(Examiner& examiner, Findings& findings, SpecLead lead);

}  // namespace mltl

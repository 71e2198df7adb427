#pragma once

#include <string>
#include <vector>

#include "corpus/store/store.hpp"
#include "harness/campaign/campaign_state.hpp"

namespace mltl {

/// One page, with no script and nothing to fetch: the tools and their outcomes, the coverage, and
/// each finding with its timing diagram, diagnosis and commands.
std::string html_report(const Corpus& corpus, const std::vector<CampaignState>& campaigns);

}  // namespace mltl

#pragma once

#include <functional>
#include <span>

#include "adapters/answer.hpp"
#include "oracle/claims/question.hpp"

namespace mltl {

/// What C2PO makes of a file of formulas: for each a formula or why there is none, or else why the
/// whole file failed.
using BulkResult = std::variant<NoAnswer, std::vector<Answer>>;
using BulkCall =
    std::function<BulkResult(const std::string& text, std::span<const Question* const>)>;

/// Puts all the formulas of one tense and one set of options in one file, and divides a file that
/// fails until its culprits stand alone.
std::vector<Answer> ask_in_bulk(std::span<const Question> questions, const BulkCall& call);

}  // namespace mltl

#include "corpus/generate/schedule.hpp"

#include <algorithm>

namespace mltl {
namespace {

/// The groups take turns in rounds. A round's length is prime, so that every shard of a hunt gets
/// each sort.
constexpr std::uint64_t plain_round = 5;

/// For a tool with a compiler: 4 formulas for the monitor, 1 specification, and 8 groups of proofs.
/// On R2U2 that gives about a third of the time to each.
constexpr std::uint64_t compiler_round = 13;
constexpr std::uint64_t files_turn = 4;
constexpr std::uint64_t swept_proofs = 6;
/// With 8 cases a group, 2,048 proofs are then taken at once.
constexpr std::uint64_t rounds_a_unit = 32;
/// Half a minute of these shows most faults of a monitor.
constexpr std::uint64_t opening_units = 4;
/// A rewrite rule's fault may need any one formula of the sweep, so of the next units two in three
/// are all proofs. After those 100,000, more of them are worth less than cases for the monitor.
constexpr std::uint64_t proving_units = 45;

Assignment with_a_compiler(std::uint64_t round, std::uint64_t turn) {
  const std::uint64_t unit = round / rounds_a_unit;
  const std::uint64_t proving = std::min(unit - std::min(unit, opening_units), proving_units);
  const bool all_proofs = unit >= opening_units && proving < proving_units && proving % 3 != 2;
  const std::uint64_t proof_units = proving - proving / 3;
  // The rounds of each sort that came before this one.
  const std::uint64_t proof_rounds =
      proof_units * rounds_a_unit + (all_proofs ? round % rounds_a_unit : 0);
  const std::uint64_t mixed_rounds = round - proof_rounds;
  const std::uint64_t swept = mixed_rounds * swept_proofs + proof_rounds * compiler_round;
  if (all_proofs) return {Assignment::Sort::Proved, swept + turn, false, unit, false};
  if (turn < files_turn)
    return {Assignment::Sort::Asked, turn == 1 ? std::optional(mixed_rounds) : std::nullopt,
            turn == 3, 2 * round / rounds_a_unit};
  if (turn == files_turn)
    return {Assignment::Sort::Files, {}, false, round * compiler_round + turn};
  if (turn - files_turn <= swept_proofs)
    return {Assignment::Sort::Proved, swept + turn - files_turn - 1, false, unit};
  return {Assignment::Sort::Proved, {}, unit % 4 == 3, unit};
}

}  // namespace

Assignment assignment_of(const Abilities& abilities, std::uint64_t group) {
  if (abilities.takes_specs) return with_a_compiler(group / compiler_round, group % compiler_round);
  const std::uint64_t turn = group % plain_round;
  return {Assignment::Sort::Asked, turn == 1 ? std::optional(group / plain_round) : std::nullopt,
          turn == 3, group * abilities.group / abilities.batch};
}

std::uint64_t cases_a_unit(const Abilities& abilities) {
  return abilities.takes_specs ? rounds_a_unit * compiler_round * abilities.group : abilities.batch;
}

}  // namespace mltl

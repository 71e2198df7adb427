#include "corpus/generate/schedule.hpp"

namespace mltl {
namespace {

/// The groups take turns in rounds. A round's length is prime, so that every shard of a hunt gets
/// each sort.
constexpr std::uint64_t plain_round = 5;

/// For a tool with a compiler: 4 formulas for the monitor, 1 specification, and 8 groups of proofs.
/// On R2U2 that gives about half of the time to proofs, and a quarter to each of the others.
constexpr std::uint64_t compiler_round = 13;
constexpr std::uint64_t files_turn = 4;
constexpr std::uint64_t swept_proofs = 6;
/// With 8 cases a group, 2,048 proofs are then taken at once.
constexpr std::uint64_t rounds_a_unit = 32;

}  // namespace

Assignment assignment_of(const Abilities& abilities, std::uint64_t group) {
  const std::uint64_t length = abilities.takes_specs ? compiler_round : plain_round;
  const std::uint64_t round = group / length;
  const std::uint64_t turn = group % length;
  Assignment assignment;
  if (turn == 1) assignment.sweep_turn = round;
  assignment.past = turn == 3;
  if (!abilities.takes_specs) {
    assignment.stretch = group * abilities.group / abilities.batch;
  } else if (turn < files_turn) {
    assignment.stretch = 2 * round / rounds_a_unit;
  } else if (turn == files_turn) {
    assignment = {Assignment::Sort::Files, {}, false, group};
  } else {
    assignment = {Assignment::Sort::Proved, {}, false, round / rounds_a_unit};
    if (turn - files_turn <= swept_proofs)
      assignment.sweep_turn = round * swept_proofs + turn - files_turn - 1;
    assignment.past = !assignment.sweep_turn && assignment.stretch % 4 == 3;
  }
  return assignment;
}

std::uint64_t cases_a_unit(const Abilities& abilities) {
  return abilities.takes_specs ? rounds_a_unit * compiler_round * abilities.group : abilities.batch;
}

}  // namespace mltl

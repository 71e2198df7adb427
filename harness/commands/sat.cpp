#include "harness/commands/command.hpp"

namespace mltl {

Action declare_sat(CLI::App& command) { return declare_search(command, false); }

}  // namespace mltl

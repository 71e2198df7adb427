#include "harness/commands/command.hpp"

namespace mltl {

Action declare_equiv(CLI::App& command) { return declare_search(command, true); }

}  // namespace mltl

#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>

#include "adapters/process/scratch.hpp"
#include "adapters/r2u2/compilation.hpp"

namespace mltl {

/// Compiles specifications for one R2U2 toolchain into spec.bin of a working folder.
class C2po {
 public:
  C2po(const R2u2Toolchain& toolchain, const Scratch& scratch)
      : toolchain_(toolchain), scratch_(scratch) {}

  /// Returns why there is no spec.bin that the monitor can hold, if there is none. Unless `plain`,
  /// it may fork from a warm interpreter, which is several times faster, or reuse a recent result.
  std::optional<NoAnswer> compile(const Compilation& compilation, bool plain, const Budget& budget);

 private:
  using Result = std::variant<NoAnswer, std::string>;

  Result run_compiler(const std::vector<std::string>& arguments, bool plain, const Budget& budget);
  std::optional<Ending> run_warm(const std::vector<std::string>& arguments, const Budget& budget);

  const R2u2Toolchain& toolchain_;
  const Scratch& scratch_;
  std::optional<Child> server_;
  bool server_failed_ = false;
  std::map<std::string, Result> recent_;
};

}  // namespace mltl

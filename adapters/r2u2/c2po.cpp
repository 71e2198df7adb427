#include "adapters/r2u2/c2po.hpp"

#include <fmt/format.h>

#include "adapters/process/locate.hpp"

namespace mltl {
namespace {

NoAnswer compile_failure(const Ending& ending) {
  const auto says = [&](std::string_view words) {
    return ending.err.find(words) != std::string::npos ||
           ending.out.find(words) != std::string::npos;
  };
  // 4.2 says that it does not support these; earlier versions stop at the same place with a
  // KeyError.
  if (says("found constant formula") || says("KeyError: True") || says("KeyError: False"))
    return unsupported("C2PO does not support a formula that rewrites to a constant");
  if (says("RecursionError"))
    return unsupported("the formula nests too deeply for C2PO's interpreter");
  NoAnswer none = no_answer_from(ending);
  if (ending.how == Ending::How::Exited) {
    const bool raised = says("Traceback") || says("traceback: Some");
    none = {raised ? NoAnswer::Why::Crashed : NoAnswer::Why::Rejected, "in the compiler",
            none.message};
  }
  return none;
}

}  // namespace

std::string signal_header(std::size_t columns) {
  std::string header = "# a0";
  for (std::size_t i = 1; i < columns; ++i) header += fmt::format(",a{}", i);
  return header.append("\n");
}

std::optional<Ending> C2po::run_warm(const std::vector<std::string>& arguments,
                                     const Budget& budget) {
  if (!server_) {
    const auto script =
        server_failed_ || toolchain_.is_cli() ? std::nullopt : find_shipped("c2po_server.py");
    if (!script) return std::nullopt;
    server_.emplace(
        scratch_.command({toolchain_.python.string(), script->string(), toolchain_.c2po.string()}));
  }
  const auto reply = server_->exchange(fmt::format("{}\n", fmt::join(arguments, " ")), budget);
  const auto* line = std::get_if<std::string>(&reply);
  const auto status = line != nullptr ? to_number(*line) : std::nullopt;
  if (status)
    return Ending{Ending::How::Exited, static_cast<int>(*status),
                  scratch_.read("c2po.out").value_or(""), scratch_.read("c2po.err").value_or("")};
  server_.reset();
  if (line == nullptr && std::get<Ending>(reply).how == Ending::How::TimedOut)
    return std::get<Ending>(reply);
  server_failed_ = true;
  return std::nullopt;
}

C2po::Result C2po::run_compiler(const std::vector<std::string>& arguments, bool plain,
                                const Budget& budget) {
  scratch_.remove("spec.bin");
  std::optional<Ending> ending = plain ? std::nullopt : run_warm(arguments, budget);
  if (!ending) {
    std::vector<std::string> words{toolchain_.python.string(), toolchain_.c2po.string()};
    if (toolchain_.is_cli()) words = {toolchain_.monitor.string()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    ending = run(scratch_.command(std::move(words)), budget);
  }
  // A slow compiler is no stuck monitor.
  if (ending->how == Ending::How::TimedOut)
    return NoAnswer{NoAnswer::Why::NotRun, {}, "the compiler ran out of time"};
  std::optional<std::string> binary = scratch_.read("spec.bin");
  if (!ending->succeeded() || !binary) return compile_failure(*ending);
  R2u2Size needs = read_listing(ending->out);
  needs.binary_bytes = binary->size();
  if (needs.instructions == 0) return malformed("no assembly listing", ending->out);
  if (const std::string excess = needs.excess_over(toolchain_.capacity); !excess.empty())
    return unsupported(excess);
  return std::move(*binary);
}

std::optional<NoAnswer> C2po::compile(const std::string& text, std::size_t columns,
                                      const Question& question, bool plain, const Budget& budget) {
  const std::vector<std::string> arguments = toolchain_.compile_arguments(question);
  const std::string key = fmt::format("{}{}", text, fmt::join(arguments, " "));
  auto known = plain ? recent_.end() : recent_.find(key);
  if (known == recent_.end()) {
    if (recent_.size() >= 64) recent_.clear();
    scratch_.write("spec.mltl", text);
    if (toolchain_.is_cli()) scratch_.write("map.csv", signal_header(columns));
    known = recent_.insert_or_assign(key, run_compiler(arguments, plain, budget)).first;
  } else if (const auto* binary = std::get_if<std::string>(&known->second)) {
    scratch_.write("spec.bin", *binary);
  }
  const auto* none = std::get_if<NoAnswer>(&known->second);
  return none != nullptr ? std::optional(*none) : std::nullopt;
}

}  // namespace mltl

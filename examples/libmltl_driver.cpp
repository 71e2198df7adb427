// Puts libmltl (https://github.com/lmarzen/libmltl) behind the protocol of docs/protocol.md:
//
//   mltlcross hunt --tool exec=build/libmltl_driver

#include <algorithm>
#include <iostream>
#include <libmltl/parser.hh>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace {

using nlohmann::json;

/// libmltl takes a state as a string with one digit for each atom up to the formula's highest.
std::vector<std::string> states_for(const std::string& formula, const json& trace) {
  std::size_t width = 1;
  for (std::size_t at = formula.find('p'); at != std::string::npos;
       at = formula.find('p', at + 1)) {
    width = std::max(width, std::stoul(formula.substr(at + 1, 10)) + 1);
  }
  std::vector<std::string> states;
  for (const json& atoms : trace) {
    std::string& state = states.emplace_back(width, '0');
    for (const json& atom : atoms) {
      if (const std::size_t number = std::stoul(atom.get<std::string>().substr(1)); number < width)
        state[number] = '1';
    }
  }
  return states;
}

json reply_to(const json& request) {
  if (request.at("op") == "hello") {
    // The spellings are those that libmltl's README promises.
    return json::parse(
        R"({"name": "libmltl", "version": "installed", "claims": ["eval"], "semantics": "clamped",
      "operators": ["true", "false", "!", "&", "|", "^", "->", "<->", "F", "G", "U", "R"],
      "spellings": ["precedence", "left-chains", "tilde", "equals", "short-constants", "tight"]})");
  }
  if (request.at("op") != "eval") return {{"unsupported", "libmltl only evaluates"}};
  const std::string formula = request.at("formula");
  return {{"verdict", libmltl::parse(formula)->evaluate(states_for(formula, request.at("trace")))}};
}

}  // namespace

int main() try {
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line);) {
    json reply;
    try {
      reply = reply_to(json::parse(line));
    } catch (const std::exception& error) {
      reply = {{"error", error.what()}};
    }
    std::cout << reply.dump() << std::endl;  // Each reply must be flushed.
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

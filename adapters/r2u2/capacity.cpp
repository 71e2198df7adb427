#include "adapters/r2u2/capacity.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "oracle/base/errors.hpp"
#include "oracle/base/text.hpp"
#include "oracle/logic/formula.hpp"

namespace mltl {
namespace {

struct Resource {
  std::uint64_t R2u2Size::*member;
  /// In mltlcross.json, and in a message.
  std::string_view key;
  std::string_view words;
};

constexpr auto resources = std::to_array<Resource>(
    {{&R2u2Size::instructions, "instructions", "instructions"},
     {&R2u2Size::booleanizer_instructions, "booleanizer_instructions", "booleanizer instructions"},
     {&R2u2Size::temporal_operators, "temporal_operators", "temporal operators"},
     {&R2u2Size::queue_slots, "queue_slots", "queue slots"},
     {&R2u2Size::formulas, "formulas", "formulas"},
     {&R2u2Size::queue_bytes, "queue_bytes", "bytes of queues"},
     {&R2u2Size::binary_bytes, "binary_bytes", "bytes of specification"},
     {&R2u2Size::atoms, "atoms", "signals or atoms"}});

}  // namespace

std::string R2u2Size::excess_over(const R2u2Size& capacity) const {
  for (const Resource& resource : resources) {
    if (this->*resource.member > capacity.*resource.member)
      return fmt::format("past the monitor's capacity of {} {}", capacity.*resource.member,
                         resource.words);
  }
  return {};
}

R2u2Size read_listing(std::string_view listing) {
  R2u2Size size;
  for (const std::string_view line : nonblank_lines(listing)) {
    if (line.starts_with("TL ")) ++size.instructions;
    if (line.starts_with("BZ b")) ++size.booleanizer_instructions;
    if (line.starts_with("CG TL TEMP")) ++size.temporal_operators;
    if (line.starts_with("BZ b") && line.find(" store ") != std::string_view::npos) ++size.atoms;
    if (line.starts_with("F ")) ++size.formulas;
    // Early revisions list a queue as `(first, end)` among all the slots.
    if (const std::size_t comma = line.find(", ");
        line.starts_with("CG TL SCQ") && line.ends_with(')'))
      size.queue_slots =
          to_number(line.substr(comma + 2, line.size() - comma - 3)).value_or(UINT32_MAX);
    if (const std::size_t bar = line.find('|');
        line.starts_with("CG TL ") && bar != std::string_view::npos) {
      size.queue_slots = saturating_add(
          size.queue_slots,
          to_number(line.substr(bar + 1, line.rfind('|') - bar - 1)).value_or(UINT32_MAX));
    }
  }
  // In 3.1 and 4.0 a slot takes 4 bytes and each queue a control block of 32; this allows twice
  // that.
  size.queue_bytes =
      std::min<std::uint64_t>(size.queue_slots, UINT32_MAX) * 8 + size.instructions * 64;
  return size;
}

R2u2Size stock_capacity(bool rust) {
  return {256, 256, rust ? UINT64_MAX : 128, 2048, rust ? 128U : 64U, UINT64_MAX, UINT64_MAX, 256};
}

std::optional<std::uint64_t> defined_value(std::string_view header, std::string_view name) {
  const std::string start = fmt::format("#define R2U2_{} ", name);
  for (std::string_view line : nonblank_lines(header)) {
    if (!line.starts_with(start)) continue;
    line = trimmed(line.substr(start.size(), line.find('/') - start.size()));
    if (line.starts_with('(') && line.ends_with(')')) line = line.substr(1, line.size() - 2);
    std::uint64_t product = 1;
    for (const std::string_view factor : split(line, '*')) {
      const auto number = to_number(trimmed(factor));
      if (!number)
        throw InputError(fmt::format("cannot read the value of R2U2_{} in bounds.h", name));
      product *= *number;
    }
    return product;
  }
  return std::nullopt;
}

R2u2Size read_bounds(std::string_view header) {
  const auto bound = [&](std::string_view name, std::uint64_t otherwise = UINT64_MAX) {
    return defined_value(header, name).value_or(otherwise);
  };
  constexpr std::uint64_t cells_of_a_csv_line = 4000;
  const std::uint64_t signals = bound("MAX_SIGNALS", 256);
  return {
      bound("MAX_TL_INSTRUCTIONS", bound("MAX_INSTRUCTIONS", 256)), bound("MAX_BZ_INSTRUCTIONS"),
      bound("MAX_TEMPORAL_OPERATORS"), bound("MAX_QUEUE_SLOTS"),
      // A formula's name takes up to 16 bytes of the room for strings.
      std::min(bound("AUX_MAX_FORMULAS"),
               std::max<std::uint64_t>(1, bound("MAX_AUX_BYTES", bound("MAX_AUX_STRINGS")) / 16)),
      bound("SCQ_BYTES", bound("DUOQ_BYTES")), bound("MAX_INST_LEN"),
      std::min({bound("MAX_ATOMICS", 256), signals == 0 ? 256 : signals, cells_of_a_csv_line})};
}

void set_capacity(R2u2Size& capacity, const std::map<std::string, std::uint64_t>& sizes) {
  std::vector<std::string> keys;
  keys.reserve(resources.size());
  for (const Resource& resource : resources) keys.emplace_back(resource.key);
  for (const auto& [key, size] : sizes) {
    const auto found = std::find(keys.begin(), keys.end(), key);
    if (found == keys.end())
      throw InputError(
          fmt::format("unknown capacity \"{}\"; {}", printable(key), suggestion(key, keys)));
    capacity.*resources.at(found - keys.begin()).member = size;
  }
}

}  // namespace mltl

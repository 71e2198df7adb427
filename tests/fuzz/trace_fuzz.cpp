#include <cstdlib>

#include "oracle/base/errors.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/syntax/trace_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mltl;
  const std::array<std::vector<std::string>, 4> wanted{{{}, {"p0"}, {"p0", "p1"}, {"a1", "p1"}}};
  const Trace trace =
      parse_trace(decode_text({data, size}, "fuzz"), "fuzz", wanted.at(size % wanted.size()))
          .only({"p0", "p1"});
  if (trace.size() > 10'000) return 0;  // One stamp can ask for half a billion rows.
  if (parse_trace(trace_to_table(trace, 2, ","), "again", {"p0", "p1"}) != trace) std::abort();
  return 0;
} catch (const mltl::InputError&) {
  return 0;
}

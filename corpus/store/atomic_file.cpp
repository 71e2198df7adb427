#include "corpus/store/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <random>
#include <system_error>

#include "oracle/base/descriptor.hpp"
#include "oracle/base/errors.hpp"
#include "oracle/base/text_file.hpp"

namespace mltl {
namespace {

[[noreturn]] void cannot_write(const std::filesystem::path& path, int error) {
  throw InputError(fmt::format("{}: cannot be written: {}", source_name(path),
                               std::generic_category().message(error)));
}

bool is_stream(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored) || path == "/dev/stdout" || path == "/dev/stderr";
}

}  // namespace

void write_atomically(const std::filesystem::path& path, std::string_view text) {
  if (is_stream(path)) {
    if (!Descriptor(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC)).write_all(text))
      cannot_write(path, errno);
    return;
  }
  // A process number would not do as the name: machines may share the folder.
  std::random_device random;
  const std::filesystem::path draft =
      path.parent_path() / fmt::format(".draft-{:08x}{:08x}", random(), random());
  const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.write_all(text) || fsync(file.get()) != 0 || rename(draft.c_str(), path.c_str()) != 0) {
    const int error = errno;
    unlink(draft.c_str());
    cannot_write(path, error);
  }
}

void require_writable(const std::filesystem::path& path) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    cannot_write(path, EISDIR);
  if (!is_stream(path) &&
      access((std::filesystem::absolute(path).parent_path() / ".").c_str(), W_OK) != 0)
    cannot_write(path, errno);
}

void require_writable_folder(const std::filesystem::path& folder) {
  std::filesystem::path existing = std::filesystem::absolute(folder);
  for (std::error_code ignored; !std::filesystem::exists(existing, ignored);)
    existing = existing.parent_path();
  if (access((existing / ".").c_str(), W_OK) != 0) cannot_write(folder, errno);
}

}  // namespace mltl

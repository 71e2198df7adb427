#include "oracle/base/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"

namespace mltl {
namespace {

constexpr std::string_view fallback_encoding = "WINDOWS-1252";

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (std::uint64_t block = 0; text.size() >= sizeof block) {
      std::memcpy(&block, text.data(), sizeof block);
      if ((block & 0x8080808080808080ULL) == 0) {
        text.remove_prefix(sizeof block);
        continue;
      }
    }
    const std::size_t length = character_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::size_t zero = bytes.substr(0, 16).find('\0');
  if (zero == std::string_view::npos) return nullptr;
  return zero % 2 == 1 ? "UTF-16LE" : "UTF-16BE";
}

std::string to_utf8(std::string bytes, const char* encoding, std::string_view source) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("{}: this system cannot convert {}; save the file as UTF-8", source, encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> guard(converter, iconv_close);
  std::string result;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    std::array<char, 16384> block{};
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool failed =
        iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    result.append(block.data(), out);
    if (failed && encoding == fallback_encoding) {
      // It leaves five bytes undefined, which other code pages use. They are read as in Latin-1.
      result.append(1, '\xc2').append(1, *in++);
      --in_left;
    } else if (failed) {
      throw InputError(
          fmt::format("{}:{}: this is neither UTF-8 nor {} text; save the file as UTF-8", source,
                      1 + std::count(result.begin(), result.end(), '\n'), encoding));
    }
  }
  return result;
}

/// A file, or standard input for "-".
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path)
      : path_(path),
        opened_(path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"), std::fclose),
        file_(path == "-" ? stdin : opened_.get()) {
    if (file_ == nullptr) fail();
  }

  /// 0 for a pipe.
  std::uint64_t size() const {
    struct stat status {};
    if (fstat(fileno(file_), &status) != 0) fail();
    return S_ISREG(status.st_mode) ? static_cast<std::uint64_t>(status.st_size) : 0;
  }

  /// Appends up to `count` bytes, and returns whether there may be more.
  bool append_to(std::string& bytes, std::size_t count) {
    const std::size_t before = bytes.size();
    bytes.resize(before + count);
    const std::size_t got = std::fread(bytes.data() + before, 1, count, file_);
    bytes.resize(before + got);
    if (std::ferror(file_) != 0) fail();
    return got == count;
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError(fmt::format("{}: cannot be read: {}", source_name(path_),
                                 std::generic_category().message(errno)));
  }

  const std::filesystem::path& path_;
  std::unique_ptr<FILE, int (*)(FILE*)> opened_;
  FILE* file_;
};

}  // namespace

std::string source_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : printable(path.string(), 4096);
}

std::string read_bytes(const std::filesystem::path& path, std::uint64_t most) {
  InputFile file(path);
  std::string bytes;
  bool more = true;
  for (std::size_t block = file.size() + 1; more && block - 1 <= most && bytes.size() <= most;
       block = std::min<std::uint64_t>(1U << 16U, most))
    more = file.append_to(bytes, block);
  if (more || bytes.size() > most)
    throw LimitError(fmt::format("{}: larger than the limit of {} bytes", source_name(path), most));
  return bytes;
}

void read_text_in_blocks(const std::filesystem::path& path,
                         const std::function<void(std::string_view)>& take) {
  constexpr std::size_t block = 1U << 20U;
  InputFile file(path);
  std::string bytes;
  bool more = file.append_to(bytes, block);
  // UTF-16 cannot be cut at a line feed's byte.
  const bool whole = wide_encoding(bytes) != nullptr;
  for (; more; more = file.append_to(bytes, block)) {
    const std::size_t end = whole ? 0 : bytes.rfind('\n') + 1;
    if (end > 0) take(decode_text(bytes.substr(0, end), source_name(path)));
    bytes.erase(0, end);
    if (bytes.size() > limit::trace_bytes)
      throw LimitError(
          fmt::format("{}: larger than the limit of {} bytes for one line, or for UTF-16",
                      source_name(path), limit::trace_bytes));
  }
  take(decode_text(std::move(bytes), source_name(path)));
}

std::string decode_text(std::string bytes, std::string_view source) {
  if (const char* encoding = wide_encoding(bytes))
    bytes = to_utf8(std::move(bytes), encoding, source);
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  if (bytes.find('\0') != std::string::npos) {
    throw InputError(fmt::format(
        "{}: holds zero bytes, so it is not text; save it as plain text or CSV", source));
  }
  if (!is_utf8(bytes)) bytes = to_utf8(std::move(bytes), fallback_encoding.data(), source);
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  for (std::size_t at = bytes.find('\r'); at != std::string::npos; at = bytes.find('\r', at + 1)) {
    if (bytes[at + 1] != '\n') bytes[at] = '\n';
  }
  return bytes;
}

std::string read_text(const std::filesystem::path& path, std::uint64_t most) {
  return decode_text(read_bytes(path, most), source_name(path));
}

}  // namespace mltl

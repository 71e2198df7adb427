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
#include "oracle/base/text.hpp"

namespace mltl {
namespace {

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
    if (failed) {
      throw InputError(
          fmt::format("{}:{}: this is neither UTF-8 nor {} text; save the file as UTF-8", source,
                      1 + std::count(result.begin(), result.end(), '\n'), encoding));
    }
  }
  return result;
}

}  // namespace

std::string source_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : printable(path.string(), 4096);
}

std::string read_bytes(const std::filesystem::path& path, std::uint64_t most) {
  const auto unreadable = [&] {
    return InputError(fmt::format("{}: cannot be read: {}", source_name(path),
                                  std::generic_category().message(errno)));
  };
  const auto too_large = [&] {
    return LimitError(
        fmt::format("{}: larger than the limit of {} bytes", source_name(path), most));
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"), std::fclose);
  FILE* file = path == "-" ? stdin : opened.get();
  struct stat status {};
  if (file == nullptr || fstat(fileno(file), &status) != 0) throw unreadable();
  const std::uint64_t expected =
      S_ISREG(status.st_mode) ? static_cast<std::uint64_t>(status.st_size) : 0;
  if (expected > most) throw too_large();
  std::string bytes;
  for (std::size_t block = expected + 1;; block = 1U << 16U) {
    const std::size_t before = bytes.size();
    bytes.resize(before + block);
    const std::size_t got = std::fread(bytes.data() + before, 1, block, file);
    bytes.resize(before + got);
    if (std::ferror(file) != 0) throw unreadable();
    if (bytes.size() > most) throw too_large();
    if (got < block) return bytes;
  }
}

std::string decode_text(std::string bytes, std::string_view source) {
  if (const char* encoding = wide_encoding(bytes))
    bytes = to_utf8(std::move(bytes), encoding, source);
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  if (bytes.find('\0') != std::string::npos) {
    throw InputError(fmt::format(
        "{}: holds zero bytes, so it is not text; save it as plain text or CSV", source));
  }
  if (!is_utf8(bytes)) bytes = to_utf8(std::move(bytes), "WINDOWS-1252", source);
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

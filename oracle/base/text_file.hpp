#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace mltl {

/// The bytes of a file, or of standard input for "-". Throws InputError, or LimitError past `most`.
std::string read_bytes(const std::filesystem::path& path, std::uint64_t most);

/// Turns bytes into UTF-8 with no byte-order mark and no bare CR as the line end. UTF-16 and UTF-32
/// are known by their mark, UTF-16 also by its zero bytes. What is not valid UTF-8 is taken as
/// Windows-1252: all syntax is ASCII, so a wrong code page can only garble a name or a note.
std::string decode_text(std::string bytes, std::string_view source);

/// The one way in for every file that a user brings.
std::string read_text(const std::filesystem::path& path, std::uint64_t most);

/// `read_text` for a file of any size: hands over whole lines, about a megabyte at a time.
void read_text_in_blocks(const std::filesystem::path& path,
                         const std::function<void(std::string_view)>& take);

/// What to call a file in a message.
std::string source_name(const std::filesystem::path& path);

}  // namespace mltl

#pragma once

#include <unistd.h>

#include <string_view>
#include <utility>

namespace mltl {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  void close() { *this = Descriptor(); }

  /// Returns false, with errno set, if the descriptor is not open or takes less than the whole
  /// text.
  bool write_all(std::string_view text) const {
    while (is_open() && !text.empty()) {
      const ssize_t count = ::write(number_, text.data(), text.size());
      if (count < 0) return false;
      text.remove_prefix(static_cast<std::size_t>(count));
    }
    return is_open();
  }

 private:
  int number_;
};

}  // namespace mltl

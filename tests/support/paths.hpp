#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace mltl::test {

inline const std::filesystem::path source_dir = SOURCE_DIR;
inline const std::filesystem::path binary_dir = BINARY_DIR;
inline const std::filesystem::path shared_data = source_dir / ".." / "shared" / "data";

}  // namespace mltl::test

#define SKIP_WITHOUT_SHARED_DATA()                       \
  if (!std::filesystem::exists(mltl::test::shared_data)) \
  GTEST_SKIP() << "../shared/data is "                   \
                  "absent"

#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

namespace satdyn::compare {

/// A new file that only grows. What `append` has taken survives the death of the process.
///
/// A system call costs as much as a tiny run, so bytes are copied into a mapped window of space
/// that is reserved ahead. After a kill the rest of that window is zeros. Where the file system can
/// reserve or map nothing, as when it is nearly full, they are written instead.
class AppendFile {
 public:
  /// These throw InputError.
  explicit AppendFile(std::filesystem::path path);
  AppendFile(const AppendFile&) = delete;
  AppendFile& operator=(const AppendFile&) = delete;
  ~AppendFile();

  void append(std::string_view bytes);
  /// Waits until all is on the disk, where other machines can see it.
  void flush();

 private:
  void move_window(std::size_t least);
  void drop_window();

  std::filesystem::path path_;
  int descriptor_;
  std::size_t size_ = 0;
  std::span<char> window_;
  std::size_t window_offset_ = 0;
  bool can_map_ = true;
};

}  // namespace satdyn::compare

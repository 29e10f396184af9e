#include "compare/study/append_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "compare/report/files.hpp"

namespace satdyn::compare {

AppendFile::AppendFile(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(path_, errno);
}

AppendFile::~AppendFile() {
  drop_window();
  // If this fails, the file ends in zeros, as it does after a kill.
  [[maybe_unused]] const int ignored = ftruncate(descriptor_, static_cast<off_t>(size_));
  close(descriptor_);
}

void AppendFile::drop_window() {
  if (!window_.empty()) munmap(window_.data(), window_.size());
  window_ = {};
}

void AppendFile::move_window(std::size_t least) {
  constexpr std::size_t kUnit = std::size_t{1} << 16U;  // a whole number of pages everywhere
  drop_window();
  window_offset_ = size_ / kUnit * kUnit;
  const std::size_t length = (least / kUnit + 3) * kUnit;
  const auto offset = static_cast<off_t>(window_offset_);
  void* mapped =
      fallocate(descriptor_, 0, offset, static_cast<off_t>(length)) == 0
          ? mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, offset)
          : MAP_FAILED;
  can_map_ = mapped != MAP_FAILED;
  if (can_map_) {
    window_ = {static_cast<char*>(mapped), length};
#ifdef MADV_POPULATE_WRITE
    madvise(mapped, length, MADV_POPULATE_WRITE);  // a hint, which saves a fault for each page
#endif
  } else if (lseek(descriptor_, static_cast<off_t>(size_), SEEK_SET) < 0) {
    fail_to_write(path_, errno);
  }
}

void AppendFile::append(std::string_view bytes) {
  if (can_map_ && size_ + bytes.size() > window_offset_ + window_.size()) move_window(bytes.size());
  if (can_map_) {
    std::copy(bytes.begin(), bytes.end(), window_.subspan(size_ - window_offset_).begin());
  } else if (const int error = write_all(descriptor_, bytes)) {
    fail_to_write(path_, error);
  }
  size_ += bytes.size();
}

void AppendFile::flush() {
  if (!window_.empty() && msync(window_.data(), window_.size(), MS_SYNC) != 0)
    fail_to_write(path_, errno);
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_, errno);
}

}  // namespace satdyn::compare

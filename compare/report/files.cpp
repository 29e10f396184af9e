#include "compare/report/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <mutex>
#include <random>
#include <system_error>

#include <fmt/core.h>

#include "solvers/support/error.hpp"

namespace satdyn::compare {
namespace {

namespace fs = std::filesystem;

/// Holds back the signals that would end the program, and delivers them at the end of its scope.
/// It swaps handlers, because a mask would only send them to another thread.
class HeldSignals {
 public:
  HeldSignals() {
    struct sigaction hold {};
    hold.sa_handler = [](int signal) { held = signal; };
    hold.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &hold, &before_[i]);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &before_[i], nullptr);
    if (const int signal = held.exchange(0); signal != 0) std::raise(signal);
  }

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP};
  static inline std::atomic<int> held = 0;
  std::array<struct sigaction, kSignals.size()> before_{};
};

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

}  // namespace

void fail_to_write(const fs::path& path, int error) {
  throw solvers::InputError(
      fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(error)));
}

int write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0) return errno;
    content.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

std::optional<std::string> read_file(const fs::path& path, std::size_t offset) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  std::ifstream in(path, std::ios::binary);
  if (error || !in) return std::nullopt;
  std::string bytes(size - std::min<std::uintmax_t>(offset, size), '\0');
  in.seekg(static_cast<std::streamoff>(offset));
  in.read(bytes.data(), std::ssize(bytes));
  bytes.resize(static_cast<std::size_t>(in.gcount()));
  return bytes;
}

void write_file(const fs::path& path, std::string_view content) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  const HeldSignals held;
  std::error_code ignored;
  const fs::path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path) : path;
  // A device or a pipe cannot be replaced, only written to.
  const bool in_place = fs::is_other(target, ignored);
  const fs::path draft =
      in_place ? target : folder_of(target) / fmt::format(".satdyn-{:x}", std::random_device()());
  const int descriptor =
      open(draft.c_str(), O_WRONLY | O_CLOEXEC | (in_place ? 0 : O_CREAT | O_EXCL), 0666);
  if (descriptor < 0) fail_to_write(path, errno);
  if (struct stat old{}; !in_place && stat(target.c_str(), &old) == 0) {
    fchmod(descriptor, old.st_mode);
  }
  int error = write_all(descriptor, content);
  if (error == 0 && !in_place && fsync(descriptor) != 0 && errno != EINVAL) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  if (!in_place && error == 0 && std::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  if (!in_place) unlink(draft.c_str());
  fail_to_write(path, error);
}

void check_writable(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) fail_to_write(path, EISDIR);
  if (access((folder_of(path) / ".").c_str(), W_OK) != 0) fail_to_write(path, errno);
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail_to_write(path, error.value());
}

}  // namespace satdyn::compare

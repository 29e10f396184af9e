// Running another program from a benchmark, and timing it and ourselves.
#pragma once

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace satdyn::bench {

inline double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// A fresh folder, removed with its contents at the end of the scope.
class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "satdyn-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  std::filesystem::path path() const { return path_; }

 private:
  std::string path_;
};

/// Of a program and those that it starts.
struct ChildCost {
  double seconds;  // of CPU
  double peak_bytes;
};

/// Runs `command` in `folder`, reading the file `input` there, with its output discarded.
inline ChildCost run_child(std::vector<std::string> command, const std::filesystem::path& folder,
                           const std::string& input = "/dev/null") {
  constexpr int kNotStarted = 127;
  command.front() = std::filesystem::absolute(command.front());
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  const pid_t child = fork();
  if (child == 0) {
    const int sink = open("/dev/null", O_WRONLY);
    dup2(sink, STDOUT_FILENO);
    dup2(sink, STDERR_FILENO);
    if (chdir(folder.c_str()) == 0 && dup2(open(input.c_str(), O_RDONLY), STDIN_FILENO) >= 0) {
      execv(arguments.front(), arguments.data());
    }
    _exit(kNotStarted);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) ||
      WEXITSTATUS(status) == kNotStarted) {
    throw std::runtime_error("cannot run " + command.front());
  }
  return {static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
          1024 * static_cast<double>(usage.ru_maxrss)};
}

inline double child_seconds(const std::vector<std::string>& command,
                            const std::filesystem::path& folder) {
  return run_child(command, folder).seconds;
}

}  // namespace satdyn::bench

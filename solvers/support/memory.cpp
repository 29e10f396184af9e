#include "solvers/support/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include <fmt/core.h>

#include "solvers/support/error.hpp"

namespace satdyn::solvers {
namespace {

double machine_memory() {
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    if (double kilobytes = 0; word == "MemAvailable:" && info >> kilobytes) return kilobytes * 1024;
  }
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

/// Batch queues and containers set their limit on this process's group or on one above it.
double within_control_group(double bytes) {
  const auto lower_to = [&bytes](const std::filesystem::path& file) {
    if (double limit = 0; std::ifstream(file) >> limit) bytes = std::min(bytes, limit);
  };
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::/");
    if (!unified && line.find(":memory:/") == std::string::npos) continue;
    std::filesystem::path folder = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const char* name = unified ? "memory.max" : "memory.limit_in_bytes";
    lower_to(folder / name);
    for (const auto& part : std::filesystem::path(line.substr(line.find('/') + 1))) {
      folder /= part;
      lower_to(folder / name);
    }
  }
  return bytes;
}

}  // namespace

double memory_at_hand() {
  static const double at_hand = [] {
    double bytes = within_control_group(machine_memory());
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
    return bytes;
  }();
  return at_hand;
}

void require_memory(double bytes, std::string_view what) {
  if (bytes <= memory_at_hand()) return;
  throw InputError(fmt::format("{} needs about {:.3g} GB of memory, and {:.3g} GB is at hand", what,
                               bytes / 1e9, memory_at_hand() / 1e9));
}

}  // namespace satdyn::solvers

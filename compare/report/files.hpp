#pragma once

#include <filesystem>
#include <string_view>

namespace satdyn::compare {

/// Replaces the file in one step. If the write fails (InputError) or a signal ends the program,
/// the old file is whole and nothing else is left behind.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Throws InputError unless a file could be written there, so that no work is done in vain.
void check_writable(const std::filesystem::path& path);

/// Creates the folder and its parents, or throws InputError.
void make_folder(const std::filesystem::path& path);

}  // namespace satdyn::compare

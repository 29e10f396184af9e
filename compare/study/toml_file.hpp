// A parsed TOML file whose faults are reported with their line.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <toml++/toml.h>

namespace satdyn::compare {

class TomlFile {
 public:
  /// By key in lower case, with dashes for underscores.
  using Entries = std::map<std::string, const toml::node*>;

  TomlFile(std::string name, std::string_view text);

  const toml::node& root() const { return root_; }
  [[noreturn]] void fail(const toml::node& where, std::string_view cause) const;

  Entries entries(const toml::node& table) const;
  /// Removes a key and returns its value; null if absent.
  static const toml::node* take(Entries& entries, const std::string& key);
  /// Fails on the first entry that is left, and suggests the nearest of the known keys.
  void refuse_rest(const Entries& entries, const std::vector<std::string>& known) const;
  /// Removes "format", and fails if it is not `version`.
  void check_format(Entries& entries, int version) const;

  /// The elements of an array, or else the value itself; none for null.
  std::vector<const toml::node*> items(const toml::node* node) const;
  /// A string, number or boolean as the command line would have it; empty for null.
  std::string text(const toml::node* node) const;
  double number(const toml::node& node) const;

 private:
  std::string name_;
  toml::table root_;
};

std::string lower_case(std::string text);

}  // namespace satdyn::compare

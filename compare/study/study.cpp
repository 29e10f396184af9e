#include "compare/study/study.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "compare/study/toml_file.hpp"
#include "solvers/support/error.hpp"
#include "solvers/text/reader.hpp"

namespace satdyn::compare {
namespace {

constexpr std::size_t kMaxAnalyses = 10'000;

using Entries = TomlFile::Entries;

/// One key of an analysis, with a text for each call that it makes.
struct Setting {
  std::string name;
  const toml::node* node;
  std::vector<std::string> choices;
};

bool is_study_option(const Command& command, const std::string& key) {
  return std::any_of(command.options.begin(), command.options.end(), [&key](const OptionUse& use) {
    return use.name == key && find_option(key).group != kOutputGroup;
  });
}

std::string file_safe(std::string text) {
  const auto is_unsafe = [](char byte) {
    return byte < 0 || (std::isalnum(byte) == 0 && byte != '.' && byte != '_');
  };
  std::replace_if(text.begin(), text.end(), is_unsafe, '-');
  return text;
}

class StudyReader {
 public:
  StudyReader(Study& study, const Locate& locate)
      : study_(study), locate_(locate), file_(study.file_name, study.text) {}

  void read() {
    Entries top = file_.entries(file_.root());
    file_.check_format(top, kStudyFormat);
    study_.title = file_.text(TomlFile::take(top, "title"));
    if (study_.title.empty())
      study_.title = std::filesystem::path(study_.file_name).stem().string();
    study_.description = file_.text(TomlFile::take(top, "description"));
    if (const toml::node* seed = TomlFile::take(top, "seed")) read_seed(*seed);
    if (const toml::node* name = TomlFile::take(top, "published-file")) {
      guarded(*name, [&] {
        published_ =
            parse_published(file_.text(name), solvers::read_text(input(*name, file_.text(name))));
      });
    }
    if (const toml::node* defaults = TomlFile::take(top, "defaults"))
      defaults_ = file_.entries(*defaults);
    unused_defaults_ = defaults_;
    const toml::node* analyses = TomlFile::take(top, "analysis");
    file_.refuse_rest(
        top, {"format", "title", "description", "seed", "published-file", "defaults", "analysis"});
    if (analyses == nullptr) file_.fail(file_.root(), "a study needs at least one [[analysis]]");
    for (const toml::node* table : file_.items(analyses)) read_analysis(*table);
    file_.refuse_rest(unused_defaults_, {known_keys_.begin(), known_keys_.end()});
    if (!study_.size.empty() && !sizes_.contains(lower_case(study_.size))) {
      throw solvers::InputError(
          fmt::format("{} has no size '{}'; it has {}", study_.file_name, study_.size,
                      sizes_.empty() ? "none" : fmt::format("{}", fmt::join(sizes_, ", "))));
    }
  }

 private:
  template <typename Step>
  void guarded(const toml::node& where, Step step) const {
    try {
      step();
    } catch (const solvers::InputError& error) {
      file_.fail(where, error.what());
    }
  }

  void read_seed(const toml::node& node) {
    Options options("study", {{"seed"}});
    const std::string text = file_.text(&node);
    guarded(node, [&] { options.set("seed", text); });
    study_.seed = options.seed();
  }

  std::string input(const toml::node& where, const std::string& name) {
    std::filesystem::path path = locate_(name);
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
      file_.fail(where, fmt::format("there is no file {}", path.string()));
    }
    return (study_.inputs[name] = std::move(path)).string();
  }

  const Command& read_command(const toml::node& table, const toml::node* node) const {
    std::vector<std::string_view> names;
    for (const Command& command : command_table()) {
      if (!command.in_studies) continue;
      if (command.name == lower_case(file_.text(node))) return command;
      names.push_back(command.name);
    }
    file_.fail(node != nullptr ? *node : table,
               fmt::format("an analysis needs command = one of {}", fmt::join(names, ", ")));
  }

  Setting read_setting(const Options& blank, const std::string& key, const toml::node& node) const {
    const OptionInfo& option = find_option(key);
    const bool numeric = option.kind == OptionKind::kInteger || option.kind == OptionKind::kReal;
    Setting setting{key, &node, {}};
    for (const toml::node* item : file_.items(&node)) {
      const std::string text = file_.text(item);
      if (numeric && text.find(',') != std::string::npos) {
        file_.fail(
            *item,
            fmt::format("'{}' is ambiguous: write a decimal point, or a list as [3, 4]", text));
      }
      const bool keeps_case = option.kind == OptionKind::kFile || key.ends_with("-column");
      if (numeric && !blank.use_of(key)->list && text.find(':') != std::string::npos) {
        guarded(*item, [&] {
          for (const double number : parse_numbers(option, text))
            setting.choices.push_back(fmt::format("{}", number));
        });
      } else {
        setting.choices.push_back(keeps_case || numeric ? text : lower_case(text));
      }
    }
    if (blank.use_of(key)->list || key == "closure")
      setting.choices = {fmt::format("{}", fmt::join(setting.choices, ","))};
    for (const std::string& choice : setting.choices)
      guarded(node, [&] { Options(blank).set(key, choice); });
    return setting;
  }

  /// Checks the entries, and adds them to the settings or replaces those of the same name.
  void read_settings(const Command& command, Entries entries,
                     std::map<std::string, Setting>& settings) {
    const Options blank(command.name, command.options);
    std::vector<std::string> known = {"command", "name", "title", "figures", "published", "size"};
    for (const OptionUse& use : command.options) {
      const std::string key(use.name);
      if (!is_study_option(command, key)) continue;
      known.push_back(key);
      if (const toml::node* node = TomlFile::take(entries, key))
        settings.insert_or_assign(key, read_setting(blank, key, *node));
    }
    known_keys_.insert(known.begin(), known.end());
    file_.refuse_rest(entries, known);
  }

  /// The defaults, under the analysis's own keys, under those of the chosen size.
  std::map<std::string, Setting> merge_settings(const Command& command, Entries own) {
    const toml::node* sizes = TomlFile::take(own, "size");
    Entries shared = defaults_;
    std::erase_if(shared,
                  [&](const auto& entry) { return !is_study_option(command, entry.first); });
    for (const auto& entry : shared) unused_defaults_.erase(entry.first);
    std::map<std::string, Setting> settings;
    read_settings(command, shared, settings);
    read_settings(command, own, settings);
    for (const auto& [size, table] : sizes != nullptr ? file_.entries(*sizes) : Entries{}) {
      sizes_.insert(size);
      std::map<std::string, Setting> checked_only;
      read_settings(command, file_.entries(*table),
                    size == lower_case(study_.size) ? settings : checked_only);
    }
    return settings;
  }

  void read_analysis(const toml::node& table) {
    Entries entries = file_.entries(table);
    const Command& command = read_command(table, TomlFile::take(entries, "command"));
    const toml::node* name = TomlFile::take(entries, "name");
    Analysis common{.name = name != nullptr
                                ? file_.text(name)
                                : fmt::format("{}-{}", command.name, ++unnamed_[command.name]),
                    .title = file_.text(TomlFile::take(entries, "title")),
                    .kind = {},
                    .options = {command.name, command.options},
                    .job = {},
                    .figures = {},
                    .published = {}};
    for (const toml::node* figure : file_.items(TomlFile::take(entries, "figures")))
      common.figures.push_back(file_.text(figure));
    for (const toml::node* item : file_.items(TomlFile::take(entries, "published"))) {
      const auto found = published_.find(lower_case(file_.text(item)));
      if (found == published_.end())
        file_.fail(*item, fmt::format("published-file has no [{}]", file_.text(item)));
      common.published.push_back(found->second);
    }
    const std::map<std::string, Setting> settings = merge_settings(command, entries);
    double calls = 1;
    for (const auto& entry : settings) calls *= static_cast<double>(entry.second.choices.size());
    if (calls + static_cast<double>(study_.analyses.size()) > kMaxAnalyses) {
      file_.fail(table, fmt::format("this makes {:g} analyses, and a study may have {}", calls,
                                    kMaxAnalyses));
    }
    for (std::size_t call = 0; call < static_cast<std::size_t>(calls); ++call)
      add_call(table, command, common, settings, call);
  }

  void add_call(const toml::node& table, const Command& command, Analysis analysis,
                const std::map<std::string, Setting>& settings, std::size_t call) {
    Options& options = analysis.options;
    options.set("seed", std::to_string(study_.seed));
    for (const auto& [key, setting] : settings) {
      const std::string& choice = setting.choices[call % setting.choices.size()];
      call /= setting.choices.size();
      options.set(key, choice);
      if (find_option(key).kind == OptionKind::kFile)
        options.redirect(key, input(*setting.node, choice));
      if (setting.choices.size() > 1) analysis.name += fmt::format(" {}={}", key, choice);
    }
    if (analysis.title.empty()) analysis.title = analysis.name;
    analysis.name = file_safe(analysis.name);
    if (analysis.name.empty() || analysis.name.front() == '.' || analysis.name.size() > 150 ||
        !names_.insert(lower_case(analysis.name)).second) {
      file_.fail(table, fmt::format("the name '{}' is taken, or will not do as a file name",
                                    analysis.name));
    }
    try {
      analysis.job = command.prepare(options);
    } catch (const solvers::InputError& error) {
      file_.fail(culprit(error.what(), settings, table), error.what());
    }
    analysis.kind = fmt::format("{} {} k={} xor={}", command.name, options.text("algo"),
                                options.text("k"), options.flag("xor"));
    study_.analyses.push_back(std::move(analysis));
  }

  /// The value that a message starts with, or names first as a flag or in quotes, or else the
  /// table.
  static const toml::node& culprit(std::string_view message,
                                   const std::map<std::string, Setting>& settings,
                                   const toml::node& table) {
    const std::string padded = fmt::format("{} ", message);
    const toml::node* found = &table;
    std::size_t first = std::string::npos;
    for (const auto& [key, setting] : settings) {
      std::size_t at = padded.starts_with(key + ' ') ? 0 : padded.find(fmt::format("--{} ", key));
      for (const std::string& choice : setting.choices)
        at = std::min(at, padded.find(fmt::format("'{}'", choice)));
      if (at < first) found = setting.node;
      first = std::min(first, at);
    }
    return *found;
  }

  Study& study_;
  const Locate& locate_;
  TomlFile file_;
  Entries defaults_;
  Entries unused_defaults_;
  std::map<std::string, Published> published_;
  std::map<std::string_view, int> unnamed_;
  std::set<std::string> names_;
  std::set<std::string> sizes_;
  std::set<std::string> known_keys_;
};

}  // namespace

Study parse_study(const std::string& file_name, std::string text, const std::string& size,
                  const Locate& locate) {
  Study study;
  study.file_name = file_name;
  study.text = std::move(text);
  study.size = size;
  StudyReader(study, locate).read();
  return study;
}

Study read_study(const std::filesystem::path& path, const std::string& size) {
  const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
  return parse_study(path.string(), solvers::read_text(path.string()), size,
                     [&folder](const std::string& name) { return folder / name; });
}

}  // namespace satdyn::compare

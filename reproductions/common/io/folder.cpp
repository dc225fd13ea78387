#include "common/io/folder.hpp"

#include <fcntl.h>

#include <algorithm>
#include <random>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

fs::path hidden(const fs::path& root, const std::string& command, std::string_view kind) {
  return root / fmt::format(".shortpulse-{}.{}", command, kind);
}

Names lines_of(std::string_view text) {
  Names lines;
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty()) lines.emplace_back(line);
  }
  return lines;
}

fs::path created(fs::path root) {
  make_folder(root);
  return root;
}

}  // namespace

OutputFolder::OutputFolder(fs::path root, const std::string& command, bool force, IfBusy if_busy)
    : root_(created(std::move(root))),
      command_(command),
      force_(force),
      list_(hidden(root_, command, "files"), O_RDWR | O_CREAT | O_APPEND) {
  if (if_busy == IfBusy::wait) list_.lock();
  if (!list_.try_lock()) throw Busy("another shortpulse is writing to {}", root_.string());
  listed_at_ = fs::last_write_time(hidden(root_, command, "files"));
  for (const std::string& line : lines_of(decode(list_.content()))) {
    const auto parts = split(line, '\t');
    if (!stays_inside(parts.front())) continue;
    std::set<std::string>& prints = prints_[std::string(parts.front())];
    if (parts.size() > 1) prints.emplace(parts.back());
  }
}

Names OutputFolder::names() const {
  Names names;
  for (const auto& entry : prints_) names.push_back(entry.first);
  return names;
}

bool OutputFolder::is_changed(const std::string& name) const {
  const auto listed = prints_.find(name);
  // A crash may leave a file empty, and then it holds nobody's work.
  return listed != prints_.end() && !listed->second.empty() && fs::is_regular_file(root_ / name) &&
         !fs::is_empty(root_ / name) && !listed->second.contains(fingerprint_of_file(root_ / name));
}

std::optional<std::string> OutputFolder::obstacle_to(const std::string& name) const {
  const fs::path file = root_ / name;
  if (force_ || !fs::exists(fs::symlink_status(file))) return std::nullopt;
  if (!prints_.contains(name)) {
    return fmt::format("{} was not written by shortpulse {}; choose another --out, or use --force",
                       file.string(), command_);
  }
  if (!is_changed(name)) return std::nullopt;
  return fmt::format(
      "{} has been changed since shortpulse wrote it; move it, choose another --out, or use "
      "--force, which keeps a backup",
      file.string());
}

void OutputFolder::require_own(const Names& names) const {
  for (const std::string& name : names) {
    if (const auto obstacle = obstacle_to(name)) throw InputError("{}", *obstacle);
  }
}

void OutputFolder::set_aside(const std::string& name) const {
  const fs::path file = root_ / name;
  for (int number = 1;; ++number) {
    const fs::path backup = fmt::format("{}.~{}~", file.string(), number);
    if (fs::exists(fs::symlink_status(backup))) continue;
    move_file(file, backup);
    say(fmt::format("note: {} had been changed, and is kept as {}", name, backup.string()));
    return;
  }
}

void OutputFolder::clear() {
  const Names all = names();
  clear_for({all.begin(), all.end()});
}

void OutputFolder::clear_for(const std::set<std::string>& coming) {
  const auto stem_of = [](fs::path name) { return name.replace_extension(); };
  std::set<std::string> changed;
  std::set<fs::path> staying;
  for (const auto& [name, prints] : prints_) {
    // A file with no fingerprint was written no later than the list.
    const bool is_later = prints.empty() && fs::exists(root_ / name) &&
                          fs::last_write_time(root_ / name) > listed_at_ + std::chrono::seconds(1);
    if (!is_later && !is_changed(name)) continue;
    changed.insert(name);
    if (coming.contains(name)) {
      require_own({name});
    } else {
      staying.insert(stem_of(name));
      say(fmt::format("note: {} has been changed, so it stays", (root_ / name).string()));
    }
  }
  decltype(prints_) kept;
  for (const auto& [name, prints] : prints_) {
    if (staying.contains(stem_of(name)) && !coming.contains(name)) {
      kept[name] = prints.empty() && changed.contains(name) ? std::set{std::string("?")} : prints;
      continue;
    }
    if (changed.contains(name)) set_aside(name);
    fs::remove(root_ / name);
    fs::remove(partial_name(root_ / name));
  }
  prints_.clear();
  list_.empty();
  for (const auto& [name, prints] : kept) {
    add_to_list(name, "");
    for (const std::string& print : prints) add_to_list(name, print);
  }
}

void OutputFolder::start_afresh(const Names& fingerprints) {
  clear();
  record_case(root_, command_, fingerprints);
}

void OutputFolder::add_to_list(const std::string& name, const std::string& print) {
  const auto [entry, is_new] = prints_.try_emplace(name);
  if (print.empty() ? is_new : entry->second.insert(print).second)
    list_.append(name + (print.empty() ? "" : "\t") + print + "\n");
}

fs::path OutputFolder::enter(const std::string& name, const std::string& print) {
  const std::lock_guard lock(mutex_);
  if (const auto obstacle = obstacle_to(name)) throw Failure("{}", *obstacle);
  if (force_ && is_changed(name)) set_aside(name);
  add_to_list(name, print);
  fs::path file = root_ / name;
  make_folder(file.parent_path());
  return file;
}

fs::path OutputFolder::claim(const std::string& name) { return enter(name, ""); }

void OutputFolder::write(const std::string& name, std::string_view content) {
  write_whole(enter(name, fingerprint(content)), content);
}

void OutputFolder::adopt(const std::string& name, const fs::path& file) {
  move_file(file, enter(name, fingerprint_of_file(file)));
}

Names recorded_case(const fs::path& root, const std::string& command) {
  const fs::path file = hidden(root, command, "case");
  std::error_code unreadable;
  return fs::exists(file, unreadable) ? lines_of(read_text(file)) : Names();
}

void record_case(const fs::path& root, const std::string& command, const Names& fingerprints) {
  // The shards of a sweep all write this file at once, perhaps from several machines.
  const fs::path own = hidden(root, command, fmt::format("{:x}", std::random_device()()));
  write_whole(own, fmt::format("{}\n", fmt::join(fingerprints, "\n")));
  move_file(own, hidden(root, command, "case"));
}

void require_same_case(const fs::path& root, const std::string& command,
                       const Names& fingerprints) {
  const Names recorded = recorded_case(root, command);
  if (!recorded.empty() && std::ranges::find_first_of(recorded, fingerprints) == recorded.end())
    refuse_another_case(root);
}

void refuse_another_case(const fs::path& root) {
  throw InputError("{} holds the results of another case; choose another --out, or use --force",
                   root.string());
}

}  // namespace shortpulse::harness

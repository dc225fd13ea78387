#include "common/io/folder.hpp"

#include <fcntl.h>

#include <algorithm>
#include <random>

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

OutputFolder::OutputFolder(fs::path root, const std::string& command, bool force)
    : root_(created(std::move(root))),
      command_(command),
      force_(force),
      list_(hidden(root_, command, "files"), O_RDWR | O_CREAT | O_APPEND) {
  if (!list_.try_lock()) throw Busy("another shortpulse is writing to {}", root_.string());
  for (const std::string& name : lines_of(decode(list_.content()))) {
    if (stays_inside(name)) names_.insert(name);
  }
}

bool OutputFolder::is_foreign(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  return !force_ && !names_.contains(name) && fs::exists(fs::symlink_status(root_ / name));
}

void OutputFolder::require_own(const Names& names) const {
  for (const std::string& name : names) {
    if (is_foreign(name))
      throw InputError("{} was not written by shortpulse {}; choose another --out, or use --force",
                       (root_ / name).string(), command_);
  }
}

void OutputFolder::clear() {
  const std::lock_guard lock(mutex_);
  for (const std::string& name : names_) {
    fs::remove(root_ / name);
    fs::remove(partial_name(root_ / name));
  }
  names_.clear();
  list_.empty();
}

void OutputFolder::start_afresh(const Names& fingerprints) {
  clear();
  record_case(root_, command_, fingerprints);
}

fs::path OutputFolder::claim(const std::string& name) {
  fs::path file = root_ / name;
  if (is_foreign(name)) {
    throw Failure("{} was not written by shortpulse; move it, or use --force", file.string());
  }
  const std::lock_guard lock(mutex_);
  if (names_.insert(name).second) list_.append(name + "\n");
  make_folder(file.parent_path());
  return file;
}

void OutputFolder::write(const std::string& name, std::string_view content) {
  write_whole(claim(name), content);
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

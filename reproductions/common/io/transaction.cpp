// The new files are written beside the old ones. Once all are whole, a journal lists them, and from
// then on only renaming is left, which whoever comes next can finish.
#include "common/io/transaction.hpp"

#include <fcntl.h>

#include "common/io/failure.hpp"
#include "common/io/text.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* journal_name = ".shortpulse-journal";
constexpr const char* lock_name = ".shortpulse-lock";

}  // namespace

// NFS shares a lock between machines only if it is on a file that is open for writing. Each holder
// removes that file, so that the folder stays clean, and whoever waited for it opens the next.
Transaction::Transaction(fs::path folder) : folder_(std::move(folder)) {
  try {
    while (!lock_ || !lock_->is_in_place())
      lock_.emplace(folder_ / lock_name, O_RDWR | O_CREAT).lock();
  } catch (const Failure&) {
    lock_.reset();
  }
  if (fs::exists(folder_ / journal_name)) finish();
}

Transaction::~Transaction() {
  std::error_code ignored;
  if (lock_) fs::remove(folder_ / lock_name, ignored);
}

void Transaction::commit(const std::map<std::string, std::string>& files) {
  if (!lock_) throw Failure("cannot write {}", (folder_ / lock_name).string());
  std::string journal;
  try {
    for (const auto& [name, content] : files) {
      const fs::path file = folder_ / name;
      if (fs::is_directory(file)) throw Failure("cannot write {}: it is a folder", file.string());
      write_partial(file, content);
      sync_folder(file.parent_path());
      journal += name + "\n";
    }
    write_whole(folder_ / journal_name, journal);
  } catch (const Failure&) {
    std::error_code ignored;
    for (const auto& entry : files) fs::remove(partial_name(folder_ / entry.first), ignored);
    throw;
  }
  finish();
}

void Transaction::finish() {
  sync_folder(folder_);
  const std::string journal = read_text(folder_ / journal_name);
  for (const std::string_view name : split(trim(journal), '\n')) {
    const fs::path file = folder_ / name;
    if (!stays_inside(name) || !fs::exists(partial_name(file))) continue;
    move_file(partial_name(file), file);
    sync_folder(file.parent_path());
  }
  fs::remove(folder_ / journal_name);
}

}  // namespace shortpulse::harness

#include "common/io/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/crc.hpp>
#include <fstream>
#include <optional>
#include <vector>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

[[noreturn]] void cannot_write(const fs::path& file,
                               std::error_code error = {errno, std::generic_category()}) {
  throw Failure("cannot write {}: {}", file.string(), error.message());
}

/// The checksum of the file's first `size` bytes, or nothing if the file is shorter. It goes on
/// from `known`, the checksum of an earlier part, so that no byte is read twice.
std::optional<std::uint32_t> checksum_to(std::uint64_t size, const fs::path& file,
                                         GrowingFile::Mark known) {
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(known.size));
  boost::crc_optimal<32, 0x04C11DB7> crc(~known.checksum);
  std::vector<char> piece(1U << 16);
  for (std::uint64_t at = known.size; at < size; at += piece.size()) {
    const std::size_t count = std::min<std::uint64_t>(size - at, piece.size());
    if (!stream.read(piece.data(), static_cast<std::streamsize>(count))) return std::nullopt;
    crc.process_bytes(piece.data(), count);
  }
  return ~crc.checksum();
}

fs::path latest_version(const fs::path& file) {
  return fs::exists(partial_name(file)) ? partial_name(file) : file;
}

fs::path cut_back(const fs::path& file, std::uint64_t size) {
  fs::path partial = partial_name(file);
  if (size > 0) move_file(latest_version(file), partial);
  if (fs::exists(partial)) fs::resize_file(partial, size);
  return partial;
}

}  // namespace

File::File(fs::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) cannot_write(path_);
}

File::~File() { ::close(descriptor_); }

void File::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) cannot_write(path_);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void File::sync() {
  if (::fdatasync(descriptor_) != 0 && errno != EINVAL) cannot_write(path_);
}

std::string File::content() const {
  std::string bytes;
  for (std::array<char, 4096> piece{};;) {
    const ssize_t size = ::pread(descriptor_, piece.data(), piece.size(), std::ssize(bytes));
    if (size == 0) return bytes;
    if (size < 0 && errno != EINTR) cannot_write(path_);
    if (size > 0) bytes.append(piece.data(), size);
  }
}

void File::empty() {
  if (::ftruncate(descriptor_, 0) != 0) cannot_write(path_);
}

// Some network file systems have no locks; work there goes on unguarded.
bool File::try_lock() const {
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void File::lock() const {
  while (::flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
  }
}

bool File::is_in_place() const {
  struct stat own{};
  struct stat named{};
  return ::fstat(descriptor_, &own) == 0 && ::stat(path_.c_str(), &named) == 0 &&
         own.st_ino == named.st_ino;
}

bool stays_inside(const fs::path& name) {
  return name.is_relative() && std::ranges::count(name, fs::path("..")) == 0;
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!folder.empty()) fs::create_directories(folder, error);
  if (error) cannot_write(folder, error);
}

void move_file(const fs::path& from, const fs::path& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) cannot_write(to);
}

void sync_folder(const fs::path& folder) { File(folder, O_RDONLY | O_DIRECTORY).sync(); }

fs::path partial_name(const fs::path& file) { return file.string() + ".partial"; }

void write_partial(const fs::path& file, std::string_view content) {
  make_folder(file.parent_path());
  File partial(partial_name(file), O_WRONLY | O_CREAT | O_TRUNC);
  partial.append(content);
  partial.sync();
}

void write_whole(const fs::path& file, std::string_view content) {
  try {
    write_partial(file, content);
    move_file(partial_name(file), file);
  } catch (const Failure&) {
    ::unlink(partial_name(file).c_str());
    throw;
  }
}

void GrowingFile::verify(const fs::path& file, Mark mark) {
  if (checksum_to(mark.size, latest_version(file), {}) != mark.checksum) {
    throw InputError("cannot resume: {} is missing or has changed since the checkpoint",
                     latest_version(file).string());
  }
}

GrowingFile::GrowingFile(const fs::path& file, Mark mark)
    : final_name_(file),
      file_(cut_back(file, mark.size), O_WRONLY | O_CREAT | O_APPEND),
      size_(mark.size),
      mark_(mark) {}

void GrowingFile::append(std::string_view text) {
  file_.append(text);
  size_ += text.size();
}

// The checksum waits until here, since a short run needs none.
GrowingFile::Mark GrowingFile::mark() {
  file_.sync();
  const fs::path file = latest_version(final_name_);
  const auto checksum = checksum_to(size_, file, mark_);
  if (!checksum) throw Failure("{} was changed while it was being written", file.string());
  mark_ = {size_, *checksum};
  return mark_;
}

fs::path GrowingFile::finish() {
  file_.sync();
  return partial_name(final_name_);
}

}  // namespace shortpulse::harness

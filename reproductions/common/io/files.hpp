// Writing that loses nothing: every error is seen, and a file appears whole or not at all.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace shortpulse::harness {

namespace fs = std::filesystem;

/// An open file descriptor. All members throw Failure with the system's reason.
class File {
 public:
  File(fs::path path, int flags);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  void append(std::string_view bytes);
  void sync();
  [[nodiscard]] std::string content() const;
  void empty();
  /// Returns false if another process holds the lock. It is released on closing.
  [[nodiscard]] bool try_lock() const;
  /// The same, but it waits.
  void lock() const;
  /// Whether its path still leads to it.
  [[nodiscard]] bool is_in_place() const;

 private:
  fs::path path_;
  int descriptor_;
};

/// Whether a name that a file lists is within the folder to which it is joined.
bool stays_inside(const fs::path& name);
void make_folder(const fs::path& folder);
void move_file(const fs::path& from, const fs::path& to);
/// Makes the renaming of a file in it durable.
void sync_folder(const fs::path& folder);
void write_whole(const fs::path& file, std::string_view content);

/// The name under which a file grows until it is whole.
fs::path partial_name(const fs::path& file);
void write_partial(const fs::path& file, std::string_view content);

/// A file that is written piece by piece, and can be taken up again where a checkpoint left it.
class GrowingFile {
 public:
  struct Mark {
    std::uint64_t size = 0;
    std::uint32_t checksum = 0;
  };

  /// Throws InputError unless what was written before `mark` is still there, unchanged.
  static void verify(const fs::path& file, Mark mark);
  /// Goes on from a verified mark, or starts afresh from the default one.
  GrowingFile(const fs::path& file, Mark mark);

  void append(std::string_view text);
  /// Makes all that was appended durable.
  Mark mark();
  /// Makes it durable, and returns the name under which it has grown.
  fs::path finish();

 private:
  fs::path final_name_;
  File file_;
  std::uint64_t size_;
  Mark mark_;
};

}  // namespace shortpulse::harness

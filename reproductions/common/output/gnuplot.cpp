#include "common/output/gnuplot.hpp"

#include <fcntl.h>
#include <gnuplot-iostream.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <map>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

/// A folder for work in progress. Pictures move out of it only when they are whole.
class Staging {
 public:
  explicit Staging(const fs::path& parent) {
    std::string name = parent / ".shortpulse-drawing-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr)
      throw Failure("cannot write in {}: {}", parent.string(), std::strerror(errno));
    path_ = name;
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

// gnuplot-iostream's pipe would hide a missing gnuplot and discard its status, so it writes the
// script to a file, and the program runs gnuplot itself.
void write_script(const fs::path& file, const std::string& script) {
  gnuplotio::Gnuplot stream(">" + file.string());
  stream << "# Redraw in this folder with: gnuplot " << shell_word(file.filename()) << '\n'
         << "set encoding utf8\n"
         << script << std::flush;
  if (!stream) throw Failure("cannot write {}: the disk may be full", file.string());
}

std::optional<std::string> run_gnuplot(const fs::path& folder, const std::string& script) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT, 0666);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  std::string program = "gnuplot";
  std::string default_settings = "-d";
  std::string path = "./" + script;
  const std::array<char*, 4> arguments{program.data(), default_settings.data(), path.data()};
  // From 1.18 on, cairo would compress a PDF's date, out of the reach of remove_date.
  std::string uncompressed = "CAIRO_DEBUG_PDF=1";
  std::vector<char*> environment{uncompressed.data()};
  // A terminal that the user prefers would be started before the script can choose its own.
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("GNUTERM=")) environment.push_back(*entry);
  }
  environment.push_back(nullptr);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, "gnuplot", &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    return fmt::format("cannot start gnuplot ({}); install gnuplot-nox, or use --no-plots",
                       error == ENOENT ? "it is not on the PATH" : std::strerror(error));
  }
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (stop_requested()) ::kill(child, SIGKILL);
    ::usleep(2000);
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return std::nullopt;
  stop_if_requested();  // which has stopped gnuplot too, through no fault of its own
  const std::string log = read_text(folder / "log");
  return fmt::format(
      "gnuplot failed on {} with {} {}: {}", script, WIFEXITED(status) ? "exit status" : "signal",
      WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), split(trim(log), '\n').back());
}

/// gnuplot exits with 0 on a full disk, so each picture must be seen to end as its format does.
bool is_whole(const fs::path& picture, const std::string& format) {
  static const std::map<std::string, std::string> endings{
      {"png", "IEND\xAE\x42\x60\x82"}, {"svg", "</svg>"}, {"pdf", "%%EOF"}, {"gif", ";"}};
  return fs::exists(picture) && trim(read_bytes(picture)).ends_with(endings.at(format));
}

/// Spaces take the place of the date, so that the file's offsets hold and a rerun has the same
/// bytes.
void remove_date(const fs::path& pdf) {
  std::string bytes = read_bytes(pdf);
  const std::size_t start = bytes.rfind("/CreationDate (");
  if (start == std::string::npos) return;
  const std::size_t length = bytes.find(')', start) + 1 - start;
  write_whole(pdf, bytes.replace(start, length, length, ' '));
}

}  // namespace

std::string gnuplot_text(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) {
    if (letter == '\\' || letter == '"') {
      literal += {'\\', letter};
    } else if (letter == '`' || letter == '@') {  // a shell command and a macro
      literal += fmt::format("\\{:o}", static_cast<int>(letter));
    } else {
      literal += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return literal + "\"";
}

// This is send1d without its closing "e", which only a pipe needs, and which other readers refuse.
std::string gnuplot_rows(const std::vector<double>& x, const std::vector<double>& y) {
  std::ostringstream rows;
  rows.precision(std::numeric_limits<double>::max_digits10);
  gnuplotio::top_level_array_sender(rows, std::pair(x, y), gnuplotio::Mode1D(),
                                    gnuplotio::ModeText());
  return std::move(rows).str();
}

std::optional<std::string> fault_in(const std::string& commands, const std::string& name) {
  const Staging staging(fs::temp_directory_path());
  write_whole(staging.path() / name, commands);
  write_whole(
      staging.path() / "trial.gp",
      fmt::format("set terminal svg\nmark = 1; format = 'svg'\nload {}\n", gnuplot_text(name)));
  return run_gnuplot(staging.path(), "trial.gp");
}

std::optional<std::string> write_plot(OutputFolder& folder, const Plot& plot, bool draw) {
  const fs::path data = folder.root() / (plot.name + ".dat");
  const std::string stem = data.stem().string();
  folder.write(plot.name + ".dat", plot.data);
  const Staging staging(data.parent_path());
  write_script(staging.path() / (stem + ".gp"), plot.script);
  std::optional<std::string> failure;
  if (draw) {
    fs::copy_file(data, staging.path() / data.filename());
    for (const auto& [name, content] : plot.reads) write_whole(staging.path() / name, content);
    failure = run_gnuplot(staging.path(), stem + ".gp");
  }
  folder.adopt(plot.name + ".gp", staging.path() / (stem + ".gp"));
  if (!draw || failure) return failure;
  for (const std::string& format : plot.formats) {
    const fs::path picture = staging.path() / fmt::format("{}.{}", stem, format);
    if (!is_whole(picture, format)) {
      return fmt::format("gnuplot did not write {}.{} whole; the disk may be full", stem, format);
    }
    if (format == "pdf") remove_date(picture);
    folder.adopt(plot.name + "." + format, picture);
  }
  return std::nullopt;
}

}  // namespace shortpulse::harness

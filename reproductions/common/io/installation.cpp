#include "common/io/installation.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <shortpulse/method.hpp>

#include "build_facts.hpp"
#include "common/io/failure.hpp"
#include "common/io/text.hpp"

namespace shortpulse::harness {
namespace {

std::filesystem::path data_from_program = SHORTPULSE_DATA_FROM_BIN;

std::string chosen_target() {
  const char* const variable = std::getenv("SHORTPULSE_VECTOR_TARGET");
  if (variable == nullptr || *variable == '\0') return vector_targets().front();
  std::string name = lower(variable);
  if (std::ranges::count(vector_targets(), name) == 0) {
    throw InputError("SHORTPULSE_VECTOR_TARGET is {}, which this processor lacks; {}", quote(name),
                     advice(name, vector_targets()));
  }
  return name;
}

}  // namespace

const Build& build() {
  static const Build facts{SHORTPULSE_VERSION, SHORTPULSE_COMMIT, SHORTPULSE_COMPILER,
                           SHORTPULSE_BUILD_TYPE, chosen_target()};
  return facts;
}

std::string describe(const Build& build) {
  return fmt::format("shortpulse {} (commit {}, {}, {}, vector target {})", build.version,
                     build.commit, build.compiler, build.type, build.vector_target);
}

std::string commit_in(const std::filesystem::path& folder) {
  const std::string command =
      fmt::format("git -C {} describe --always --dirty --abbrev=12 '--exclude=*' 2>/dev/null",
                  shell_word(std::filesystem::absolute(folder)));
  const std::unique_ptr<FILE, int (*)(FILE*)> output(::popen(command.c_str(), "r"), ::pclose);
  std::array<char, 64> line{};
  if (!output || std::fgets(line.data(), line.size(), output.get()) == nullptr) return "";
  return std::string(trim(line.data()));
}

std::filesystem::path program_file() { return std::filesystem::read_symlink("/proc/self/exe"); }

void set_data_folder(std::filesystem::path folder) { data_from_program = std::move(folder); }

std::filesystem::path data_folder() {
  auto folder = (program_file().parent_path() / data_from_program).lexically_normal();
  if (std::filesystem::exists(folder / "paper")) return folder;
  throw Failure("the studies are missing: there is no {} {}", data_from_program.string(),
                data_from_program.is_absolute() ? "any more; run cmake and build this program again"
                                                : "beside " + program_file().string());
}

}  // namespace shortpulse::harness

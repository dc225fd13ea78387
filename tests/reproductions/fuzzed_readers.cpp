// Gives the same bytes to each reader. A reader may refuse them only with InputError.
#include "common/io/failure.hpp"
#include "tools/cases/user_case.hpp"
#include "tools/runs/checkpoint.hpp"
#include "tools/samples/sample_table.hpp"

namespace shortpulse::harness {
namespace {

void read_as_case(const std::string& bytes) {
  const Value document = parse_toml(decode(std::string(bytes)), "case");
  if (document.has("initial.file")) return;  // the fuzzer is not to open files
  const UserCase read = read_user_case(document);
  require_runnable(read);
  try {
    (void)read_user_case(parse_toml(to_toml(read.document), "resolved"));
  } catch (const InputError& error) {
    throw Failure("the resolved case does not read again: {}", error.what());
  }
}

void read_as_samples(const std::string& bytes) {
  for (const char* name : {"sp", "complex-sp"}) {
    Names notes;
    const auto parse = [&](std::string text) {
      return parse_samples(std::move(text), "samples", equation(name), {}, notes);
    };
    const Samples samples = parse(decode(std::string(bytes)));
    if (parse(to_csv(samples, equation(name))).x != samples.x) {
      throw Failure("the resolved samples do not read again");
    }
  }
}

void read_as_answer(const std::string& bytes) {
  Names notes;
  (void)parse_samples(decode(std::string(bytes)), "answer", equation("coupled-sp"),
                      {.is_answer = true}, notes);
}

void read_as_setting(const std::string& bytes) {
  Value document;
  apply_setting(document, bytes);
}

void read_as_checkpoint(const std::string& bytes) { (void)parse_checkpoint(bytes, "checkpoint"); }

}  // namespace
}  // namespace shortpulse::harness

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace shortpulse::harness;
  for (const auto read :
       {read_as_case, read_as_samples, read_as_answer, read_as_setting, read_as_checkpoint}) {
    try {
      read({data, size});
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}

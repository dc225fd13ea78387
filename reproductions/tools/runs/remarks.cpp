#include "tools/runs/remarks.hpp"

#include <map>
#include <span>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

void tell_kind(const char* kind, Names Remarks::* remarks, const std::vector<Remarks>& runs) {
  constexpr std::size_t most_named = 4;
  Names in_order;
  std::map<std::string, Names> holders;
  for (const Remarks& one : runs) {
    for (const std::string& remark : one.*remarks) {
      if (!holders.contains(remark)) in_order.push_back(remark);
      holders[remark].push_back(one.run);
    }
  }
  for (const std::string& remark : in_order) {
    const Names& names = holders[remark];
    std::string whose = fmt::format(
        "{}", fmt::join(std::span(names).first(std::min(names.size(), most_named)), "; "));
    if (names.size() > most_named) whose += fmt::format("; and {} more", names.size() - most_named);
    say(fmt::format("{}: {}{}", kind, remark,
                    names.size() >= runs.size() ? "" : " (for " + whose + ")"));
  }
}

}  // namespace

void tell(const std::vector<Remarks>& runs) {
  tell_kind("note", &Remarks::notes, runs);
  tell_kind("warning", &Remarks::warnings, runs);
}

}  // namespace shortpulse::harness

#include "common/cases/document.hpp"
#include "common/cases/readers.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

struct Given {
  const Value& table;
  const Constants& constants;

  [[nodiscard]] double real(const char* key) const { return table.at(key).real(constants); }
  [[nodiscard]] ComplexList list(const char* key) const {
    ComplexList values;
    if (!table.has(key)) return values;
    for (const Value& item : table.at(key).list(limits::solitons)) {
      values.push_back(item.complex(constants));
    }
    return values;
  }
};

struct Entry {
  Names keys;
  Solution (*make)(const Equation&, const Given&);
};

// A new exact solution is one more entry.
const std::map<std::string, Entry>& solutions() {
  static const std::map<std::string, Entry> table{
      {"soliton",
       {{"p", "alpha", "beta", "d"},
        [](const Equation& equation, const Given& in) {
          return soliton(equation, {in.list("p"), in.list("alpha"), in.list("beta"), in.list("d")});
        }}},
      {"sg-soliton",
       {{"p", "c", "c_tilde", "s0"},
        [](const Equation& equation, const Given& in) {
          return sg_soliton(equation, {in.list("p"), in.list("c"), in.list("c_tilde"),
                                       in.table.has("s0") ? in.real("s0") : 0});
        }}},
      {"cn-wave",
       {{"kappa", "a"},
        [](const Equation& equation, const Given& in) {
          return cn_wave(equation, {in.real("kappa"), in.real("a")});
        }}},
      {"dark-soliton",
       {{"kappa", "gamma", "phi"},
        [](const Equation& equation, const Given& in) {
          return dark_soliton(equation, {in.real("kappa"), in.real("gamma"), in.real("phi")});
        }}},
  };
  return table;
}

}  // namespace

const Names& solution_names() {
  static const Names names = [] {
    Names list{"manufactured"};  // which is read with its domain
    for (const auto& entry : solutions()) list.push_back(entry.first);
    return list;
  }();
  return names;
}

Solution read_solution(const Value& initial, const Equation& equation, const Constants& constants) {
  const Entry& entry = solutions().at(initial.at("solution").choice(solution_names()));
  Names keys = entry.keys;
  keys.emplace_back("solution");
  initial.allow_only(keys);
  return blaming(initial, [&] { return entry.make(equation, {initial, constants}); });
}

}  // namespace shortpulse::harness

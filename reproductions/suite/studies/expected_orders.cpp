#include "suite/studies/expected_orders.hpp"

#include <fmt/format.h>

#include "common/convergence/run_errors.hpp"

namespace shortpulse::harness {
namespace {

Names names_of_norms(std::span<const Norm> norms) {
  Names names;
  for (const Norm& norm : norms) {
    if (names.empty() || names.back() != norm.name()) names.push_back(norm.name());
  }
  return names;
}

/// A table of orders is by quantity, by norm, or by one and then the other.
void check_order_table(const Value& table, const Names& quantities, const Names& norms) {
  if (table.kind != Value::Kind::table) {
    (void)read_order(table);
    return;
  }
  const auto is_norm = [](const Value& entry) {
    return std::ranges::count(all_norms, entry.name, &Norm::name) > 0;
  };
  for (const Value& entry : table.items) {
    if (is_norm(entry) && !norms.empty() && std::ranges::count(norms, entry.name) == 0)
      entry.refuse("would be ignored, because it is not among the `norms`");
  }
  Names keys = quantities;
  keys.insert(keys.end(), norms.begin(), norms.end());
  table.allow_only(keys);
  for (const Value& entry : table.items)
    check_order_table(entry, is_norm(entry) ? quantities : Names(),
                      is_norm(entry) ? Names() : norms);
}

/// One that names no norm `is_meant` only for the first.
const Value* own_order(const Value* given, const std::string& quantity, const Norm& norm,
                       bool is_meant) {
  if (given == nullptr || given->kind != Value::Kind::table) return is_meant ? given : nullptr;
  const Value* of_quantity = given->find(quantity);
  const Value* found = own_order(of_quantity, quantity, norm, false);
  if (found == nullptr) found = own_order(given->find(norm.name()), quantity, norm, true);
  return found != nullptr ? found : own_order(of_quantity, quantity, norm, is_meant);
}

}  // namespace

Names quantities_of(const Member& member) {
  const Case& solved = member.solved;
  Names quantities;
  if (const Value* given = member.settings.find("quantities")) {
    for (const Value& entry : given->some())
      quantities.push_back(entry.choice(measured_quantities(solved)));
    return quantities;
  }
  quantities = solved.equation.fields;
  if (solved.route() == Route::coupled_dispersionless) quantities.emplace_back("rho");
  if (solved.route() == Route::sine_gordon) quantities.emplace_back("z");
  return quantities;
}

std::vector<Norm> norms_of(const Member& member) {
  if (!member.settings.has("norms")) return {both_norms.begin(), both_norms.end()};
  std::vector<Norm> norms;
  for (const Value& entry : member.settings.at("norms").some()) {
    const std::string name = entry.choice(names_of_norms(all_norms));
    std::ranges::copy_if(all_norms, std::back_inserter(norms),
                         [&](const Norm& norm) { return norm.name() == name; });
  }
  return norms;
}

std::string further_norms_in_words(const std::vector<Member>& members) {
  std::string words;
  for (const auto& [group, sentence] :
       {std::pair{"means", " “Means” is the L² norm of the error's mean in each cell."},
        {"radau", " “Radau” is the largest error at the downwind Radau points."},
        {"paper", " “Paper” is Zhang and Xia's norm, which samples five points in each cell."}}) {
    const auto lists_it = [name = group](const Member& member) {
      return std::ranges::count(norms_of(member), name, &Norm::group) > 0;
    };
    if (std::ranges::any_of(members, lists_it)) words += sentence;
  }
  return words;
}

std::string ExpectedOrder::subject() const {
  return norm.name() == l2_norm.name() ? quantity : fmt::format("{} ({})", quantity, norm.key);
}

double read_order(const Value& given) {
  if (given.real() <= order_shortfall) given.refuse("is so low that nothing would be checked");
  return given.real();
}

std::optional<ExpectedOrder> expected_order(const Member& member, const std::string& quantity,
                                            const Norm& norm) {
  const bool is_first = norm.name() == norms_of(member).front().name();
  if (const Value* own = own_order(member.settings.find("order"), quantity, norm, is_first))
    return ExpectedOrder{quantity, norm, read_order(*own), true};
  if (!is_first && norm.name() != l2_norm.name()) return std::nullopt;
  const Method& method = member.solved.method;
  const Scheme used = promises(method);
  const Order& declared =
      quantity == "rho" || is_slope(quantity) ? used.rho_order : used.field_order;
  const bool is_uneven = member.solved.edges || jitter_of(member) > 0;
  return ExpectedOrder{quantity, norm,
                       static_cast<double>(is_uneven ? declared.on_uneven_cells(method.degree)
                                                     : declared.at(method.degree))};
}

std::vector<ExpectedOrder> expected_orders(const Member& member) {
  const std::vector<Norm> norms = norms_of(member);
  if (const Value* order = member.settings.find("order"))
    check_order_table(*order, measured_quantities(member.solved), names_of_norms(norms));
  std::vector<ExpectedOrder> all;
  for (const std::string& quantity : quantities_of(member)) {
    for (const Norm& norm : norms) {
      if (const auto expected = expected_order(member, quantity, norm)) all.push_back(*expected);
    }
  }
  return all;
}

}  // namespace shortpulse::harness

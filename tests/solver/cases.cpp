#include "cases.hpp"

#include <boost/algorithm/string/split.hpp>
#include <fstream>
#include <numbers>
#include <random>

namespace shortpulse::test {

const std::map<std::string, Solution>& solutions() {
  static const auto table = [] {
    using namespace std::complex_literals;
    using std::exp;
    const Equation& sp = equation("sp");
    const auto bright = [](const char* name, const Solitons& parameters) {
      return soliton(equation(name), parameters);
    };
    const auto breather = [&](double m) {
      const double n = std::sqrt(1 - m * m);
      return sg_soliton(sp, {.p = {{m, n}, {m, -n}}, .c = {1i * m / n, -1i * m / n}});
    };
    const auto dark = [](double kappa, double gamma) {
      return dark_soliton(equation("defocusing-modified-sp"),
                          {kappa, gamma, 2 * std::numbers::pi / 3});
    };
    const ComplexList smooth{0.5 + 1i, 0.8 + 2i};
    const Solitons coupled{{0.9, 0.5}, {1, 2}, {3, 1}, {-2, -8}};
    return std::map<std::string, Solution>{
        {"fig01", cn_wave(sp, {0.65, 1.3})},
        {"sp_loop", bright("sp", {{1}, {4}})},
        {"fig02", bright("sp", {{0.9, 0.5}, {exp(-2), exp(-8)}})},
        {"fig03", bright("sp", {{0.9, 0.5}, {exp(-2), -exp(-8)}})},
        {"fig04",
         bright("sp", {{0.4 + 0.44i, 0.4 - 0.44i}, {exp(-8) * (1. + 1i), exp(-8) * (1. - 1i)}})},
        {"sg_kink", sg_soliton(sp, {{1}, {1}})},
        {"fig05", sg_soliton(sp, {.p = {0.5, 0.25}, .c = {-3, 3}, .s0 = 1})},
        {"fig06a", breather(0.2)},
        {"fig06b", breather(0.35)},
        {"fig06c", breather(0.7)},
        {"fig07", sg_soliton(sp, {.p = {0.5, 0.25}, .c = {3, 3}, .s0 = 1})},
        {"fig08", bright("complex-sp", {smooth, {exp(-6), exp(4)}})},
        {"fig09", bright("complex-sp", {{0.9 + 0.5i, 2. + 2i}, {exp(-6), exp(4)}})},
        {"fig10", bright("coupled-complex-sp", {smooth, {0.8, 0.6}, {0.6, -0.8}, {-10, 4}})},
        {"ccsp_mix", bright("coupled-complex-sp", {smooth, {1, 0.6}, {0, 0.8i}, {-10, 4}})},
        {"coupled_1", bright("coupled-sp", {{1}, {2}, {8}})},
        {"coupled_2", bright("coupled-sp", coupled)},
        {"fig11", bright("coupled-modified-sp", {{1}, {0.5}, {1}})},
        {"mcoupled_2", bright("coupled-modified-sp", coupled)},
        {"msp_cd", bright("modified-sp", {{1}, {2}})},
        {"msp_sg", sg_soliton(equation("modified-sp"), {{1}, {1}})},
        {"mfocus", bright("complex-modified-sp", {{1. + 0.5i}, {2}})},
        {"fig12a", dark(1, 0.5)},
        {"fig12b", dark(1, 0.25)},
        {"dark_smooth", dark(-3. / 4, 5. / 3)},
        {"dark_cusp", dark(-4. / 3, -5. / 4)},
        {"fig13",
         sg_soliton(equation("novel-coupled-sp"), {{0.9, 0.5 + 1.5i, 0.5 - 1.5i},
                                                   {exp(-13.5), exp(-3), exp(-3)},
                                                   {exp(-14.5), 1i * exp(-3), -1i * exp(-3)}})},
        {"four_solitons",
         bright("sp", {{1.2, 0.8, 0.5 + 0.6i, 0.5 - 0.6i}, {1, -2, 1. + 1i, 1. - 1i}})},
        {"four_kinks", sg_soliton(sp, {{1.3, 1, 0.7, 0.4}, {1, 2, 0.5, 3}})}};
  }();
  return table;
}

std::vector<Row> reference_rows(const std::string& file) {
  std::ifstream stream(SHORTPULSE_REFERENCE "/" + file);
  std::vector<std::vector<std::string>> lines;
  for (std::string line; std::getline(stream, line);) {
    boost::split(lines.emplace_back(), line, [](char letter) { return letter == ','; });
  }
  if (lines.size() < 2) throw std::runtime_error("cannot read " + file);
  std::vector<Row> rows(lines.size() - 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < lines[0].size(); ++j) rows[i][lines[0][j]] = lines[i + 1].at(j);
  }
  return rows;
}

Snapshot end_of(Simulation run, double end) {
  run.advance_to(end);
  return run.snapshot();
}

Problem problem_of(const Solution& solution, double left, double right, std::size_t cells) {
  return open_problem(solution, Mesh::uniform(left, right, cells));
}

std::vector<std::string> schemes_that(const std::function<bool(const Scheme&)>& test) {
  std::vector<std::string> names;
  for (const Scheme& entry : schemes()) {
    if (test(entry)) names.push_back(entry.name);
  }
  return names;
}

std::pair<Problem, Solution> example_for(const Scheme& scheme, std::size_t cells) {
  if (scheme.route != Route::direct)
    return {problem_of(named("sp_loop"), -6, 4, cells), named("sp_loop")};
  const Solution wave = in_x(cn_wave(equation("sp"), {0.4, 1.3}));
  return {periodic_problem(wave, Mesh::uniform(0, wave.period_x, cells)), wave};
}

Mesh irregular_mesh(double left, double right, std::size_t cells, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> edges{0};
  while (edges.size() <= cells)
    edges.push_back(edges.back() + 1 + 3 * static_cast<double>(random()) / 0x1p32);
  const double total = edges.back();
  for (double& edge : edges) edge = std::lerp(left, right, edge / total);
  return Mesh(edges);
}

std::string as_identifier(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return text;
}

}  // namespace shortpulse::test

#include "common/output/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>

namespace shortpulse::harness {
namespace {

/// Puts a backslash before each of the `special` characters.
Substitutions with_escapes(std::string_view special, Substitutions rules) {
  for (const char letter : special)
    rules.emplace_back(std::string{letter}, std::string{'\\', letter});
  return rules;
}

Substitutions letter_rules() {
  // clang-format off
  Substitutions rules{
    {"–", "--"}, {"—", "---"}, {"‘", "{`}"}, {"’", "'"}, {"“", "``"}, {"”", "''"}, {"…", "\\dots{}"},
    {"\u00A0", "~"}, {"§", "$\\mathsection$"}, {"L¹", "$L^1$"}, {"L²", "$L^2$"}, {"L∞", "$L^\\infty$"}};
  const Substitutions mathematics{
    {"⁵⁄⁴", "{}^{5/4}"}, {"α", "\\alpha"}, {"β", "\\beta"}, {"γ", "\\gamma"}, {"δ", "\\delta"},
    {"ε", "\\varepsilon"}, {"ϵ", "\\epsilon"}, {"ζ", "\\zeta"}, {"η", "\\eta"},
    {"θ", "\\theta"}, {"ϑ", "\\vartheta"}, {"ι", "\\iota"}, {"κ", "\\kappa"},
    {"λ", "\\lambda"}, {"μ", "\\mu"}, {"µ", "\\mu"}, {"ν", "\\nu"}, {"ξ", "\\xi"},
    {"π", "\\pi"}, {"ρ", "\\rho"}, {"ϱ", "\\varrho"}, {"σ", "\\sigma"}, {"ς", "\\varsigma"},
    {"τ", "\\tau"}, {"υ", "\\upsilon"}, {"φ", "\\varphi"}, {"ϕ", "\\phi"}, {"χ", "\\chi"},
    {"ψ", "\\psi"}, {"ω", "\\omega"}, {"Γ", "\\Gamma"}, {"Δ", "\\Delta"}, {"∆", "\\Delta"},
    {"Θ", "\\Theta"}, {"Λ", "\\Lambda"}, {"Ξ", "\\Xi"}, {"Π", "\\Pi"}, {"Σ", "\\Sigma"},
    {"Φ", "\\Phi"}, {"Ψ", "\\Psi"}, {"Ω", "\\Omega"}, {"≤", "\\leq"}, {"≥", "\\geq"},
    {"≠", "\\neq"}, {"≈", "\\approx"}, {"∼", "\\sim"}, {"≡", "\\equiv"}, {"∝", "\\propto"},
    {"±", "\\pm"}, {"∓", "\\mp"}, {"×", "\\times"}, {"·", "\\cdot"}, {"⋅", "\\cdot"},
    {"÷", "\\div"}, {"∞", "\\infty"}, {"∂", "\\partial"}, {"∇", "\\nabla"}, {"∫", "\\int"},
    {"∑", "\\sum"}, {"√", "\\surd"}, {"→", "\\rightarrow"}, {"←", "\\leftarrow"},
    {"↔", "\\leftrightarrow"}, {"⇒", "\\Rightarrow"}, {"∈", "\\in"}, {"⟨", "\\langle"},
    {"⟩", "\\rangle"}, {"ℓ", "\\ell"}, {"‖", "\\Vert"}, {"−", "-"}, {"°", "^\\circ"},
    {"′", "'"}, {"½", "\\frac{1}{2}"}, {"⁰", "{}^0"}, {"¹", "{}^1"}, {"²", "{}^2"},
    {"³", "{}^3"}, {"⁴", "{}^4"}, {"⁵", "{}^5"}, {"⁶", "{}^6"}, {"⁷", "{}^7"}, {"⁸", "{}^8"},
    {"⁹", "{}^9"}, {"⁺", "{}^+"}, {"⁻", "{}^-"}, {"₀", "{}_0"}, {"₁", "{}_1"}, {"₂", "{}_2"},
    {"₃", "{}_3"}, {"₄", "{}_4"}, {"₅", "{}_5"}, {"₆", "{}_6"}, {"₇", "{}_7"}, {"₈", "{}_8"},
    {"₉", "{}_9"}};
  // clang-format on
  for (std::size_t i = 0; i < note_marks.size(); ++i)
    rules.emplace_back(note_marks[i],
                       fmt::format("\\textsuperscript{{{}}}", static_cast<char>('a' + i)));
  for (const auto& [letter, formula] : mathematics) rules.emplace_back(letter, "$" + formula + "$");
  return rules;
}

/// The accented Latin letters that LaTeX's default fonts have.
bool has_glyph(char32_t letter) {
  constexpr std::u32string_view lacking = U"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
  return letter >= U'À' && letter <= U'ſ' && lacking.find(letter) == std::u32string_view::npos;
}

}  // namespace

std::string substitute(std::string_view text, const Substitutions& rules) {
  std::string result;
  while (!text.empty()) {
    const auto rule = std::ranges::find_if(
        rules, [&](const auto& entry) { return text.starts_with(entry.first); });
    result += rule == rules.end() ? text.substr(0, 1) : std::string_view(rule->second);
    text.remove_prefix(rule == rules.end() ? 1 : rule->first.size());
  }
  return result;
}

std::string markdown_text(std::string_view text) {
  static const auto rules =
      with_escapes("\\|*_`[]$~#", {{"<", "&lt;"}, {"&", "&amp;"}, {"\n", " "}});
  return substitute(text, rules);
}

std::string html_text(std::string_view text) {
  return substitute(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

std::string latex_text(std::string_view text) {
  // clang-format off
  static const Substitutions rules = with_escapes("{}$&#_%", {
    {"\\", "\\textbackslash{}"}, {"^", "\\textasciicircum{}"}, {"~", "\\textasciitilde{}"},
    {"<", "\\textless{}"}, {">", "\\textgreater{}"}, {"|", "\\textbar{}"},
    {"\"", "\\texttt{\\char34}"}, {"`", "{`}"}, {"--", "-{}-{}"}, {"\n", " "}});
  // clang-format on
  return latex_letters(substitute(text, rules));
}

std::string latex_label(std::string_view name) {
  std::string label;
  for (const unsigned char letter : name) {
    const bool is_plain =
        letter < 0x80 &&
        (std::isalnum(letter) != 0 ||
         std::string_view("-_.+").find(static_cast<char>(letter)) != std::string_view::npos);
    label += is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format(".{:02x}", letter);
  }
  return label;
}

std::string latex_letters(std::string_view latex) {
  using boost::locale::conv::utf_to_utf;
  static const Substitutions rules = letter_rules();
  std::string result;
  for (const char32_t letter : utf_to_utf<char32_t>(substitute(latex, rules))) {
    const std::string bytes = utf_to_utf<char>(&letter, &letter + 1);
    if ((letter < U' ' && letter != U'\n') || letter == 0x7F) {
      result += ' ';
    } else if (letter < 0x80 || has_glyph(letter)) {
      result += bytes;
    } else {
      // XeLaTeX and LuaLaTeX can set the letter itself.
      result += fmt::format(R"(\ifdefined\Umathcode\detokenize{{{}}}\else{{[U+{:04X}]}}\fi{{}})",
                            bytes, static_cast<std::uint32_t>(letter));
    }
  }
  return result;
}

}  // namespace shortpulse::harness

#include <gmock/gmock.h>

#include "common/convergence/convergence.hpp"
#include "common/io/csv.hpp"
#include "common/output/escape.hpp"
#include "common/output/gnuplot.hpp"
#include "common/output/typeset.hpp"

namespace shortpulse::harness {
namespace {

using testing::HasSubstr;

Table holding(const std::string& text) {
  return {text, "", {{"", "name"}, {"", "value"}}, 1, {{{text}, {"1"}}}};
}

TEST(Output, TextStaysTextInEveryFormat) {
  EXPECT_THAT(to_html(holding("<b a=\"1\">&"), html_text),
              HasSubstr(">&lt;b a=&quot;1&quot;&gt;&amp;</td>"));
  EXPECT_THAT(to_latex({"", holding("\\input{x} 5% $_")}).at(0).second,
              HasSubstr(R"(\textbackslash{}input\{x\} 5\% \$\_)"));
  EXPECT_THAT(to_markdown(holding("a|b <i>*")), HasSubstr(R"(| a\|b &lt;i>\* |)"));
  EXPECT_EQ(gnuplot_text("`ls` @m \"\\\n"), R"("\140ls\140 \100m \"\\ ")");
  EXPECT_EQ(csv_line({"=1+1", "a,\"b\"", "-1.5"}), "'=1+1,\"a,\"\"b\"\"\",-1.5\n");
}

TEST(Output, LatexGetsOnlyLettersThatItHas) {
  EXPECT_EQ(latex_text("κ ≤ é"), R"($\kappa$ $\leq$ é)");
  EXPECT_EQ(latex_text("中"), R"(\ifdefined\Umathcode\detokenize{中}\else{[U+4E2D]}\fi{})");
}

TEST(Output, APlateauHasNoOrderButADiagnosis) {
  const auto from = [](double coarse, double fine) {
    Convergence levels;
    levels.add(10, {{"u", {coarse}}}, {{"u", {1e-13}}});
    levels.add(20, {{"u", {fine}}}, {{"u", {1e-13}}});
    return levels;
  };
  EXPECT_EQ(from(8e-3, 1e-3).order(1, "u"), 3);
  EXPECT_TRUE(from(std::pow(2, 0.251), 1).order(1, "u"));
  EXPECT_FALSE(from(std::pow(2, 0.249), 1).order(1, "u"));
  EXPECT_TRUE(from(1, 1.001e-13).order(1, "u"));
  EXPECT_FALSE(from(1, 0.999e-13).order(1, "u"));
  EXPECT_THAT(from(1, 1e-15).why_no_order(1, "u"), HasSubstr("reached round-off"));
  EXPECT_THAT(from(1, 0.0099).why_no_order(1, "u"), HasSubstr("time error"));
  EXPECT_THAT(from(1, 0.0101).why_no_order(1, "u"), HasSubstr("does not resolve"));
}

}  // namespace
}  // namespace shortpulse::harness

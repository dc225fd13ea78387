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
  EXPECT_EQ(observed_order(8e-3, 1e-3, 2), 3);
  EXPECT_EQ(observed_order(1e-9, 1.1e-9, 2), std::nullopt);
  EXPECT_EQ(observed_order(1e-12, 1e-15, 2), std::nullopt);
  EXPECT_EQ(observed_order(0, 0, 2), std::nullopt);
  EXPECT_THAT(plateau_diagnosis(1e-15), HasSubstr("reached round-off"));
  EXPECT_THAT(plateau_diagnosis(0.0099), HasSubstr("time error"));
  EXPECT_THAT(plateau_diagnosis(0.0101), HasSubstr("does not resolve"));
}

}  // namespace
}  // namespace shortpulse::harness

#include <gmock/gmock.h>

#include "common/io/failure.hpp"
#include "tools/samples/sample_table.hpp"

namespace shortpulse::harness {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Names notes;

Samples read(const std::string& bytes, const char* name = "sp", const ColumnChoice& choice = {}) {
  notes.clear();
  return parse_samples(decode(bytes), "pulse.csv", equation(name), choice, notes);
}

std::string utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const char letter : text)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

TEST(Samples, EveryUsualFormGivesTheSameNumbers) {
  const std::string clean = "x,u\n-1.5,0.25\n0.5,-0.001\n2,3\n";
  for (
      const std::string& text :
      {clean,
       "x;u\n-1,5;0,25\n0,5;-0,001\n2;3\n"s,
       "x\tu\n-1,5\t0,25\n0,5\t-1e-3\n2\t3"s,
       "  x    u\n -1.5   0.25\n  0.5  -0.001\n  2  3  \n"s,
       "-1,5 0,25\n0,5 -0,001\n2 3\n"s,
       "\"x\",\"u\"\n\"-1,5\",\"0,25\"\n\"0,5\",\"-0,001\"\n2,3\n"s,
       "\xEF\xBB\xBFX, U\r\n-1.5, 0.25\r\n0.5, -0.001\r\n2, 3\r\n"s,
       "x,u\r-1.5,0.25\r0.5,-0.001\r2,3\r"s,
       "\xFF\xFE" + utf16(clean, false),
       "\xFE\xFF" + utf16(clean, true),
       "Pulse 7, measured twice\n\n# a comment\nx,u\n-1.5,0.25\n,\n\n% another\n0.5,-0.001\n2,3\n\n"s,
       "# x u\n-1.5 0.25 # first\n0.5 -0.001\n2 3\n"s,
       "note,u,x\na,0.25,-1.5\nb,-0.001,0.5\nc,3,2\n"s,
       ",x,u\n0,-1.5,0.25\n1,0.5,-0.001\n2,2,3\n"s,
       "\"x\" \"u\"\n\"1\" -1.5 0.25\n\"2\" 0.5 -0.001\n\"3\" 2 3\n"s,
       "1,-1.5,0.25\n2,0.5,-0.001\n3,2,3\n"s,
       "-1.5,0.25\n0.5,-0.001\n2,3\n"s,
       "x (mm),u(x)\n-1.5,0.25,\n0.5,-0.001,\n2,3,\n"s,
       "-0.15D+01 0.25d0\n0.5D0 -1.0D-03\n+2. 0.3D1\n"s,
       "x,u\r\r\n-1.5,0.25\r\r\n0.5,-0.001\r\r\n2,3\r\r\n"s,
       "\"x\n(mm)\",u,note\n-1.5,0.25,\"a\n7,8,9\n\"\"b\"\"\"\n0.5,-0.001,\n2,3,c\n"s,
       "A 5\" screen\nx,u\n-1.5,0.25\n0.5,-0.001\n2,3\n"s,
       "SCOPE,7,Trace\nBlocks,1,Points,3\n3,0.5\nx,u\n-1.5,0.25\n0.5,-0.001\n2,3\n"s,
       "Points,3\n-1.5,0.25\n0.5,-0.001\n2,3\n"s,
       "x/ps, u/nA, ref/nA\n-1.5,0.25,7\n0.5,-0.001,7\n2,3,7\n"s,
       "Signal/nA\tTime_abs/ps\nnA\tps\n0.25\t-1.5\n-0.001\t0.5\n3\t2\n"s,
       "x,u\n2,3\n0.5,-0.001\n-1.5,0.25\n"s}) {
    SCOPED_TRACE(text);
    const Samples samples = read(text);
    EXPECT_THAT(samples.x, ElementsAre(-1.5, 0.5, 2));
    EXPECT_THAT(samples.components, ElementsAre(ElementsAre(0.25, -0.001, 3)));
  }
}

TEST(Samples, ComplexColumnsHaveSeveralSpellings) {
  for (const char* header : {"x,u_im,u_re", "X,Im(u),Re(u)", "x,imag u,real u"}) {
    EXPECT_THAT(read(header + "\n0,1,2\n1,3,4\n"s, "complex-sp").components,
                ElementsAre(ElementsAre(2, 4), ElementsAre(1, 3)));
  }
}

TEST(Samples, ComplexNumbersAreReadInEachOfTheirForms) {
  for (const char* text :
       {"t,imag,real\n0,-2,0\n1,0.004,-3\n",
        " (0.0e+00+0.0e+00j)  (0e+00-2e+00j)\n (1+0j)  (-3+4e-03j)\n",
        "x,u\n0,0-2i\n1,-3 + 4E-3i\n", "0  0 - 2i\n1  -3 + 0.004i\n", "0,-2j\n1,(-3+0.004j)\n",
        "time,phase (deg),amplitude\n0,-90,2\n1,179.92360567,3.0000026667\n",
        "x,intensity,phase\n0,4,-1.57079632679\n1,9.000016,3.140259321\n"}) {
    const auto near = [](double value) { return testing::DoubleNear(value, 1e-8); };
    EXPECT_THAT(read(text, "complex-sp").components,
                ElementsAre(ElementsAre(near(0), near(-3)), ElementsAre(near(-2), near(0.004))))
        << text;
  }
}

TEST(Samples, WhatIsInferredIsToldAndWhatIsNamedIsTaken) {
  for (const auto& [text, note] :
       {std::pair{"a,b\n0,1\n1,2\n", "by position: x is column 1 'a', u is column 2 'b'"},
        {"1,5,1\n2,6,2\n3,7,1\n", "x is column 2"},
        {"3,4\nx,u\n0,1\n1,2\n", "start at line 3"}}) {
    read(text);
    EXPECT_THAT(notes, ElementsAre(HasSubstr(note)));
  }
  const Samples named =
      read("AVG[arb.u.],Pos/um,Ref\n1,2,3\n4,5,6\n", "sp", {{{"x", "2"}, {"u", "avg"}}});
  EXPECT_THAT(named.x, ElementsAre(2, 5));
  EXPECT_THAT(named.components, ElementsAre(ElementsAre(1, 4)));
  for (const char* text : {"t,real,other\n0,1,2\n1,2,3\n", "t,phase,other\n0,1,2\n1,2,3\n"}) {
    EXPECT_THAT([&] { read(text, "complex-sp"); },
                ThrowsMessage<InputError>(HasSubstr("columns = { x = 1, u_re = 2, u_im = 3 }")));
  }
}

TEST(Samples, WhatIsBrokenOrAmbiguousIsRefusedWithItsLine) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"x,u\n0,1\n0,2\n1,3\n", "line 3: x = 0 is repeated"},
           {"x,u\n0,1\n2,2\n1,3\n", "line 4: x = 1 is repeated or out of order"},
           {"x,u\n0,1\n\n1,NaN\n2,3\n", "line 4: u is 'NaN'"},
           {"x,u\n0,1\n1,1e999\n2,3\n", "line 3: u is '1e999'"},
           {"x,u\n0,1\n1\n2,3\n", "line 3: this row has 1 cell,"},
           {"x,u\n0\n1,1\n2,3\n", "line 2: this row has 1 cell,"},
           {"x,u\n0,1\n1,abc\n2,3\n", "line 3: u is 'abc'"},
           {"x,u\n0,1\n#DIV/0!,2\n2,3\n", "line 3: x is '#DIV/0!'"},
           {"x;u\n0;1,5\n1;1.5\n", "line 3: '1.5' is ambiguous"},
           {"x,u,U\n0,1,1\n1,2,2\n", "line 1: two columns are named u"},
           {"x,w\n0,1\n1,2\n", "line 1: no column is named u"},
           {"0.5,1,2\n0.7,2,3\n", "line 1: 3 columns and no header"},
           {"0,1,2\n1,3,3\n2,2,1\n", "line 1: 3 columns and no header"},
           {"x,u\r\r\n0,1\r\r\n1,oops\r\r\n2,3\r\r\n", "line 3: u is 'oops'"},
           {"x,u,n\n0,1,\"a\nb\"\n1,oops,c\n2,3,d\n", "line 4: u is 'oops'"},
           {"x,u\n0,1\n1,2\nx,u\n2,3\n3,4\n", "line 4: u is 'u'"},
           {"x,u\nn/a,1\n1,2\n2,3\n", "line 2: x is 'n/a'"},
           {"x,u\n(1.5),(0.25)\n1,2\n2,3\n", "line 2: u is '(0.25)'"},
           {"", "no rows of numbers"}}) {
    EXPECT_THAT([&content = text] { read(content); }, ThrowsMessage<InputError>(HasSubstr(message)))
        << text;
  }
}

}  // namespace
}  // namespace shortpulse::harness

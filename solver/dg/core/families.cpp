// The families as data. A new one is one more entry.
#include <shortpulse/equation.hpp>

namespace shortpulse {

const std::vector<Equation>& equations() {
  using enum Route;
  static const Matrix crossed{{0, 0.5}, {0.5, 0}};
  static const Matrix identity{{1, 0}, {0, 1}};
  static const std::vector<Equation> table{
      {.name = "sp", .routes = {coupled_dispersionless, sine_gordon, direct}, .angles = {{1.0}}},
      {.name = "coupled-sp", .fields = {"u", "v"}, .pairing = crossed},
      {.name = "complex-sp", .complex = true, .pairing = identity},
      {.name = "coupled-complex-sp",
       .fields = {"u", "v"},
       .complex = true,
       .pairing = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}},
      {.name = "modified-sp",
       .c = 2,
       .routes = {coupled_dispersionless, sine_gordon},
       .angles = {{1.0}}},
      {.name = "coupled-modified-sp", .fields = {"u", "v"}, .pairing = crossed, .c = 2},
      {.name = "complex-modified-sp", .complex = true, .pairing = identity, .c = 2},
      {.name = "defocusing-modified-sp", .complex = true, .pairing = {{-1, 0}, {0, -1}}, .c = 2},
      {.name = "novel-coupled-sp",
       .fields = {"u", "v"},
       .pairing = identity,
       .routes = {sine_gordon},
       .angles = {{1, 1}, {1, -1}}},
  };
  return table;
}

}  // namespace shortpulse

// The zeros of a(p) within a half disc, which can be enlarged. The argument principle counts them,
// and Newton's iteration looks for them where the phase on the axis turns fastest.
#pragma once

#include <optional>
#include <shortpulse/scattering.hpp>

#include "pulse/scattering/transfer.hpp"

namespace shortpulse::detail {

/// A zero of a that is none of `known`, in the right half of the disc of that radius.
std::optional<Complex> zero_near(Transfer& transfer, Complex start, double radius,
                                 const ComplexList& known = {});

class Search {
 public:
  /// A real problem has a(conj p) = conj a(p).
  Search(const Snapshot& curve, std::size_t problem)
      : transfer(curve, problem), real_(!curve.equation.complex) {}

  void enlarge(double new_radius);
  /// Makes k an edge between panels, so that the quadrature holds on each side of it.
  void cut_at(double k);
  [[nodiscard]] std::vector<Reflection> reflection() const;

  Transfer transfer;
  double radius = 0;
  int winding = 0;
  ComplexList zeros;

 private:
  struct Sample {
    Reflection reflection;
    Complex a;
  };
  struct Panel {
    double high = 0;
    std::vector<Sample> samples;
  };

  void add_panel(double low, double high, int halvings);
  [[nodiscard]] std::vector<Sample> axis() const;
  double turn_along_arc(double from, double to, Complex first, Complex last, int halvings);
  bool find_another(const std::vector<Sample>& samples);

  bool real_;
  std::map<double, Panel> panels_;  // by their lower edges; if real, only those with k > 0
};

}  // namespace shortpulse::detail

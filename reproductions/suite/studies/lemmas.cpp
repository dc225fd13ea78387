#include "suite/studies/lemmas.hpp"

#include <cmath>

namespace shortpulse::harness {
namespace {

using Function = std::function<double(double)>;

/// The paper's P+: the L2 projection, with its last mode chosen to meet f at each cell's left end.
Field radau_projection(const Mesh& mesh, int degree, const Function& f) {
  Field projected = Field::project(mesh, degree, f);
  const double last_mode_at_left = std::sqrt(2 * degree + 1) * (degree % 2 == 0 ? 1 : -1);
  for (std::size_t j = 0; j < mesh.cells(); ++j)
    projected.modes(j).back() += (f(mesh.point(j, -1)) - projected.at(j, -1)) / last_mode_at_left;
  return projected;
}

double norm_of(const Field& field) {
  double sum = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    for (const double mode : field.modes(j)) sum += field.mesh().width(j) * mode * mode;
  }
  return std::sqrt(sum);
}

double norm_of_jumps(const Field& field) {
  double sum = 0;
  for (std::size_t j = 1; j < field.mesh().cells(); ++j)
    sum += std::pow(field.at(j, -1) - field.at(j - 1, 1), 2);
  return std::sqrt(sum);
}

}  // namespace

LemmaRatios lemma_ratios(const Snapshot& now, const Solution& exact) {
  const Mesh& mesh = now.mesh();
  const Function u = [&](double y) { return exact.at(y, now.time).q[0]; };
  const Function omega = [&](double y) { return exact.at(y, now.time).q_y[0]; };
  const auto distance_from = [&](const Function& f, const Field& projected) {
    return norm_of(Field::project(mesh, projected.degree() + 4, f).add(-1, projected));
  };
  Field u_part = radau_projection(mesh, now.q[0].degree(), u);
  Field omega_part = Field::project(mesh, now.q_y[0].degree(), omega);
  // As in the paper, eta is the error of a projection, and xi is the scheme's distance from it.
  const double eta_u = distance_from(u, u_part);
  const double eta_omega = distance_from(omega, omega_part);
  const Field& xi_u = u_part.add(-1, now.q[0]);
  const double in_omega = norm_of(omega_part.add(-1, now.q_y[0])) + eta_omega;
  const double h = mesh.widest();
  return {
      norm_of(xi_u) / in_omega,
      (norm_of(xi_u.derivative()) + norm_of_jumps(xi_u) / std::sqrt(h)) / (in_omega + eta_u / h)};
}

}  // namespace shortpulse::harness

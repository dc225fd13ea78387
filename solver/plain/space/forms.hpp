// The DG space behind plain::Space: its basis, its quadrature and its matrices. It shares nothing
// with the kernels, and assembles each weak form as it is written.
#pragma once

#include <Eigen/Core>
#include <map>
#include <shortpulse/plain.hpp>
#include <shortpulse/problem.hpp>

namespace shortpulse::detail {

/// A Gauss rule on [-1, 1], and the basis sqrt(2i + 1) L_i of Field at its nodes.
struct Element {
  Element(int degree, int points);

  Eigen::VectorXd nodes;   // and then -1 and 1
  Eigen::MatrixXd values;  // of each function of the basis (a row), up to degree + 1, at those
  // Times the values of f at the nodes, these give the means of f phi and of f dphi/dxi.
  Eigen::MatrixXd means, slope_means;
};

class WeakDerivative;

class Forms {
 public:
  using Function = plain::Function;
  using Modes = Eigen::MatrixXd;  ///< a row for each cell

  Forms(const Problem& problem, const Method& method, int points);
  Forms(const Forms&) = delete;
  Forms& operator=(const Forms&) = delete;
  ~Forms();

  [[nodiscard]] plain::Space space() const { return plain::Space(*this); }
  [[nodiscard]] static std::size_t components(const Function& f) { return f.components_; }
  [[nodiscard]] static bool is_number(const Function& f) { return f.values_.size() == 1; }
  [[nodiscard]] static Function combined(const Function& a, const Function& b,
                                         const auto& operation);
  [[nodiscard]] static Function paired(const Matrix& pairing, const Function& a, const Function& b);

  /// With the given modes in each component, and the data as its outer values.
  [[nodiscard]] Function function(const std::vector<Modes>& modes,
                                  const plain::Boundary& data) const;
  /// Those of its projection. Throws InvalidArgument unless f is a function on the cells.
  [[nodiscard]] Modes modes(const Function& f, std::size_t component) const;
  [[nodiscard]] Components integral(const Function& f) const;
  /// Its traces from within the domain, or the first and the last of its values at the edges.
  [[nodiscard]] plain::Boundary at_ends(const Function& f) const;
  /// The modes of <flux, phi> - (f, phi_y) over the width, from the means of f dphi/dxi.
  [[nodiscard]] Modes weak_form(const Modes& slope_means, const Eigen::VectorXd& flux) const;

  const Mesh mesh;
  const int degree;
  const Eigen::VectorXd widths;

 private:
  friend class plain::Space;
  using Values = Eigen::Map<const Eigen::MatrixXd>;

  // A component on the cells is a column for each node and each edge of a cell, and then its two
  // outer values. Those are the boundary data, and whatever has been computed from them.
  [[nodiscard]] std::size_t length() const { return mesh.cells() * element_.nodes.size() + 2; }
  [[nodiscard]] Values on_cells(const Function& f, std::size_t component) const;
  [[nodiscard]] plain::Boundary outer(const Function& f) const;
  [[nodiscard]] Eigen::Map<const Eigen::VectorXd> on_edges(const Function& f,
                                                           std::size_t component) const;
  [[nodiscard]] Function for_each_component(const Function& f, const plain::Boundary& data,
                                            const std::function<Modes(std::size_t)>& modes) const;
  [[nodiscard]] plain::Traces traces(const Function& f) const;
  [[nodiscard]] Field field(const Function& f, std::size_t component) const;
  [[nodiscard]] const WeakDerivative& derivative(plain::LinearFlux flux) const;

  Element element_;
  bool is_periodic_, is_ghost_, has_left_data_;
  mutable std::map<std::pair<double, double>, std::unique_ptr<WeakDerivative>> derivatives_;
};

}  // namespace shortpulse::detail

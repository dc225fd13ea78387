// The DG space behind plain::Space, which computes its expressions. Unless they are said to take
// more, its members take functions of one component.
#pragma once

#include <shortpulse/problem.hpp>

#include "plain/space/expression.hpp"

namespace shortpulse::detail {

class Forms : public std::enable_shared_from_this<Forms> {
 public:
  using Function = plain::Function;
  using Kind = Expression::Kind;

  /// `points` is the Gauss rule for all that it does not integrate exactly.
  Forms(const Problem& problem, const Method& method, int points);

  [[nodiscard]] plain::Space space() { return plain::Space(*this); }
  [[nodiscard]] bool is_like(const Forms& other) const {
    return cells == other.cells && degree == other.degree && points_ == other.points_;
  }
  /// One component of f. Throws InvalidArgument unless that is a function on these cells.
  [[nodiscard]] Function on_cells(const Function& f, std::size_t component) const;
  [[nodiscard]] Function on_edges(const Function& f, std::size_t component) const;

  Function make(Kind kind, Expression::Shape shape, const Function& a = 0, const Function& b = 0);
  /// A polynomial whose modes are yet to be set, with `spare` rows after them.
  Function polynomial(int of_degree, std::size_t spare = 0);
  /// The rows of a function that holds its own. They lack its factor.
  [[nodiscard]] Strip rows_of(const Function& f) const { return rows_of(*Expression::of(f)); }
  void set_outer(const Function& polynomial, double left, double right) const;

  /// One of the three kinds that are computed when they are first read.
  Function deferred(Kind kind, const Function& f, const Function& flux = 0);
  /// The same function, with rows of its own. They are its modes if it is a polynomial of the
  /// space.
  Function computed(const Function& f);
  Function projected(const Function& f);
  /// f's values in new rows, each of which is then given to `change`.
  Function sampled(const Function& f, const std::function<void(std::span<double>)>& change);

  /// Gives `to` two rows, of f at each cell's left and right edge. The second starts one column
  /// late.
  Strip at_edges(const Function& f, Expression& to);

  /// These take any number of components.
  Components integral(const Function& f);
  /// The first and last of its values at the edges; or the traces from within the domain, of its
  /// projection unless it is linear in polynomials.
  plain::Boundary at_ends(const Function& f);

  const Mesh mesh;
  const std::size_t cells;
  const int degree;
  const std::size_t modes = degree + 1;
  const std::size_t columns = cells + 2;
  const std::size_t stride;
  const bool is_periodic, is_ghost;
  const Loops& loops;
  Buffer widths, inverse_widths;  // 0 beyond the cells
  const std::vector<ByMode> weak_block, exact_block;
  Buffer sawtooth;  ///< the top mode of a periodic central derivative's second null vector, if any
  Buffer work;      ///< one row, for the members of Space
  ExpressionPool pool;

 private:
  /// The rows that a tree is computed on: values at some nodes, or else the first of its modes.
  struct Sampling {
    ModeLoops::Pairs pairs{};
    std::size_t rows = 2 * pairs.size();
  };
  struct Step {
    Expression* expression;
    const Step* a;
    const Step* b;
    Strip result;
  };

  [[nodiscard]] Strip rows_of(Expression& held) const;
  void give_rows(Expression& to, std::size_t count) const {
    to.rows = to.forms->pool.take_rows(count * stride + block);
  }
  /// The least that integrates f times a polynomial of that degree as the method's own rule does.
  [[nodiscard]] Sampling rule_for(const Expression& f, int other_degree) const;
  /// The rows of the method's nodes, in which one in the middle counts twice.
  [[nodiscard]] std::size_t padded_points() const { return points_ + points_ % 2; }
  void complete(Expression& tree);
  void find_projection(Expression& to);
  void find_derivative(Expression& to);
  void find_traces(Expression& to);
  const Step* plan(Expression& tree);
  void compute(Step& step, Sampling sampling, std::size_t first, std::size_t count, Strip to) const;
  /// Gives `take` each block's first column, its count of them, and its values without f's factor.
  void in_blocks(Expression& f, Sampling sampling, std::size_t first, std::size_t end,
                 const auto& take);
  void copy(const Function& f, Sampling sampling, Strip to);

  int points_;
  bool has_left_data_;
  std::vector<Step> steps_;
  Buffer scratch_;
};

}  // namespace shortpulse::detail

#include "plain/space/forms.hpp"

#include <cmath>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

/// The numbers in one node's share of the scratch. A few of them fit the L1 cache, eight cells fit
/// one under any rule, and no two are a whole page apart.
constexpr std::size_t slot = block * (max_quadrature + 3);
constexpr std::size_t most_steps = 2 * Expression::most_nodes + 2;

/// Rows that are a large power of two apart would compete for the same lines of the cache.
std::size_t stride_for(std::size_t columns) { return padded(columns + block) | block; }

/// Of two polynomials. It is the commonest term in a weak form, and so has a loop of its own.
bool is_simple_product(const Expression& f) {
  return f.kind == Expression::Kind::pointwise && f.operation == Pointwise::product &&
         Expression::of(f.a)->kind == Expression::Kind::modes &&
         Expression::of(f.b)->kind == Expression::Kind::modes;
}

}  // namespace

Forms::Forms(const Problem& problem, const Method& method, int points)
    : mesh(problem.mesh),
      cells(mesh.cells()),
      degree(method.degree),
      stride(stride_for(columns)),
      is_periodic(problem.periodic),
      is_ghost(method.flux.closure == Closure::ghost),
      loops(loops_for(method.vector_target)),
      widths(stride),
      inverse_widths(stride),
      weak_block(weak_antiderivative(degree)),
      exact_block(exact_antiderivative(degree)),
      work(stride + block),
      points_(points),
      has_left_data_(problem.left) {
  steps_.reserve(most_steps);
  for (std::size_t j = 0; j < cells; ++j) inverse_widths[j] = 1 / (widths[j] = mesh.width(j));
  if (!is_periodic || cells * modes % 2 != 0) return;
  // Its two traces cancel at each edge. At P0 it is made orthogonal to the constants.
  sawtooth.resize(stride);
  for (std::size_t j = 0; j < cells; ++j) sawtooth[j] = j * modes % 2 == 0 ? 1 : -1;
  const double mean =
      degree > 0 ? 0 : loops.dot(sawtooth.data(), widths.data(), cells) / mesh.length();
  for (std::size_t j = 0; j < cells; ++j)
    sawtooth[j] = (sawtooth[j] - mean) / std::sqrt(mesh.length() * (1 - mean * mean));
}

plain::Function Forms::on_cells(const Function& f, std::size_t component) const {
  const Expression* const held =
      component < Expression::components(f) ? Expression::of(f, component) : nullptr;
  require(held != nullptr && !held->shape.is_on_edges && is_like(*held->forms),
          "a function on the cells is needed here, and not a number or values at the edges");
  return Expression::component(f, component);
}

plain::Function Forms::on_edges(const Function& f, std::size_t component) const {
  const Expression* const held =
      component < Expression::components(f) ? Expression::of(f, component) : nullptr;
  require(held != nullptr && held->shape.is_on_edges && is_like(*held->forms),
          "a flux needs a value at each edge, for each component; make it from traces");
  return Expression::component(f, component);
}

plain::Function Forms::make(Kind kind, Expression::Shape shape, const Function& a,
                            const Function& b) {
  Expression& made = pool.take();
  made.forms = shared_from_this();
  made.kind = kind;
  made.shape = shape;
  made.a = a;
  made.b = b;
  return Expression::times(1, &made);
}

plain::Function Forms::polynomial(int of_degree, std::size_t spare) {
  Function f = make(Kind::modes, {of_degree});
  give_rows(*Expression::of(f), of_degree + 1 + spare);
  return f;
}

Strip Forms::rows_of(Expression& held) const {
  if (held.kind != Kind::side) return {held.rows.data(), stride};
  return {&Expression::of(held.a)->rows[static_cast<std::size_t>(held.constant) * stride], stride};
}

void Forms::set_outer(const Function& polynomial, double left, double right) const {
  const Strip rows = rows_of(polynomial);
  for (int i = 0; i <= Expression::of(polynomial)->shape.degree; ++i)
    std::fill_n(rows.row(i) + cells, block, 0);
  rows.data[cells] = left;
  rows.data[cells + 1] = right;
}

Forms::Sampling Forms::rule_for(const Expression& f, int other_degree) const {
  return {gauss_pairs(std::min(points_, (f.shape.degree + other_degree) / 4 * 2 + 2))};
}

// NOLINTBEGIN(misc-no-recursion): a tree has at most Expression::most_nodes.
const Forms::Step* Forms::plan(Expression& tree) {
  const auto known = std::ranges::find(steps_, &tree, &Step::expression);
  if (known != steps_.end()) return &*known;
  const bool is_leaf = tree.kind != Kind::pointwise;
  const Step* const a = is_leaf ? nullptr : plan(*Expression::of(tree.a));
  const Step* const b =
      is_leaf || Expression::of(tree.b) == nullptr ? nullptr : plan(*Expression::of(tree.b));
  return &steps_.emplace_back(Step{&tree, a, b, {}});
}

void Forms::compute(Step& step, Sampling sampling, std::size_t first, std::size_t count,
                    Strip to) const {
  Expression& node = *step.expression;
  step.result = to;
  if (node.kind == Kind::pointwise) {
    Operands operands{step.a->result, step.b == nullptr ? Strip() : step.b->result,
                      Expression::factor(node.a), Expression::factor(node.b), node.constant};
    // A constant adds to every value, but to only one mode.
    const std::size_t with_constant =
        sampling.pairs.empty() && node.constant != 0 ? 1 : sampling.rows;
    loops.pointwise(node.operation, operands, with_constant, count, to);
    // There is one edge fewer than there are columns.
    const std::size_t real = node.shape.is_on_edges ? std::min(count, cells + 1 - first) : count;
    for (std::size_t i = 0; node.change != nullptr && i < sampling.rows; ++i)
      node.change({to.row(i), real});
    if (with_constant == sampling.rows) return;
    loops.pointwise(node.operation, {operands.a.from(0, 1), {}, operands.alpha}, sampling.rows - 1,
                    count, to.from(0, 1));
  } else if (node.kind == Kind::values) {
    const bool at_edges = sampling.pairs.data() == edge_pair().data();
    step.result = rows_of(node).from(first, at_edges ? padded_points() : 0);
  } else if (sampling.pairs.empty()) {
    step.result = rows_of(node).from(first);
  } else {
    loops.with_modes[node.shape.degree + 1].to_values(sampling.pairs, rows_of(node).from(first),
                                                      count, to);
  }
}

void Forms::in_blocks(Expression& f, Sampling sampling, std::size_t first, std::size_t end,
                      const auto& take) {
  complete(f);
  steps_.clear();
  plan(f);
  if (scratch_.size() < (steps_.size() + 1) * slot) scratch_.resize((steps_.size() + 1) * slot);
  const std::size_t width = slot / std::max(sampling.rows, std::size_t{2}) / block * block;
  for (; first < end; first += width) {
    const std::size_t count = std::min(width, end - first);
    double* place = scratch_.data();
    for (Step& step : steps_) compute(step, sampling, first, count, {place += slot, width});
    take(first, count, steps_.back().result);
  }
}

void Forms::copy(const Function& f, Sampling sampling, Strip to) {
  in_blocks(*Expression::of(f), sampling, 0, columns,
            [&](std::size_t first, std::size_t count, Strip values) {
              loops.pointwise(Pointwise::line, {values, {}, Expression::factor(f)}, sampling.rows,
                              count, to.from(first));
            });
}

void Forms::complete(Expression& tree) {
  if (tree.kind == Kind::modes || tree.kind == Kind::values) return;
  if (tree.kind == Kind::pointwise || tree.kind == Kind::side) {
    complete(*Expression::of(tree.a));
    if (Expression::of(tree.b) != nullptr) complete(*Expression::of(tree.b));
    return;
  }
  if (tree.kind == Kind::projection) find_projection(tree);
  if (tree.kind == Kind::derivative) find_derivative(tree);
  if (tree.kind == Kind::traces) find_traces(tree);
  tree.kind = Kind::modes;
  tree.shape.nodes = 1;
  tree.a = tree.b = 0;
}

void Forms::find_projection(Expression& to) {
  Expression& f = *Expression::of(to.a);
  give_rows(to, modes);
  if (f.shape.is_linear) {
    copy(to.a, {{}, modes}, rows_of(to));
    return;
  }
  const Sampling rule = rule_for(f, degree);
  complete(f);
  if (is_simple_product(f)) {
    auto [high, low] = std::pair(Expression::of(f.a), Expression::of(f.b));
    if (high->shape.degree < low->shape.degree) std::swap(high, low);
    const std::size_t extra = f.shape.degree - 2 * degree;
    loops.with_modes[modes].project_product[extra](rule.pairs, rows_of(*high), rows_of(*low),
                                                   columns, rows_of(to));
    return;
  }
  in_blocks(f, rule, 0, columns, [&](std::size_t first, std::size_t count, Strip values) {
    loops.with_modes[modes].to_modes(rule.pairs, values, count, rows_of(to).from(first));
  });
}

void Forms::find_derivative(Expression& to) {
  const Function flux = computed(to.b);
  const Sampling rule = rule_for(*Expression::of(to.a), std::max(degree - 1, 0));
  give_rows(to, modes);
  in_blocks(*Expression::of(to.a), rule, 0, cells,
            [&](std::size_t first, std::size_t count, Strip values) {
              const FluxTerms terms{rows_of(flux).data + first, &inverse_widths[first],
                                    Expression::factor(to.a), Expression::factor(flux)};
              loops.with_modes[modes].to_derivative(rule.pairs, values, terms, count,
                                                    rows_of(to).from(first));
            });
  set_outer(Expression::times(1, &to), 0, 0);
}

Strip Forms::at_edges(const Function& f, Expression& to) {
  give_rows(to, 2);
  const Strip rows{to.rows.data(), stride + 1};
  copy(f, {edge_pair()}, rows);
  return rows;
}

// A cell's left edge gives f^+ there, and its right edge gives f^- at the next.
void Forms::find_traces(Expression& to) {
  double* const plus = at_edges(to.a, to).data;
  double* const minus = plus + stride;
  const double left = plus[cells];
  const double right = plus[cells + 1];
  minus[0] = is_periodic ? minus[cells] : left;
  plus[cells] = is_periodic ? plus[0] : right;
  if (is_periodic || is_ghost) return;
  // With two equal traces, any consistent flux is the datum, or the interior trace.
  minus[0] = plus[0] = has_left_data_ ? left : plus[0];
  minus[cells] = right;
}

plain::Function Forms::deferred(Kind kind, const Function& f, const Function& flux) {
  const int nodes = 1 + Expression::of(f)->shape.nodes +
                    (kind == Kind::derivative ? Expression::of(flux)->shape.nodes : 0);
  Function result = make(kind, {.degree = degree, .nodes = nodes}, f, flux);
  if (nodes > Expression::most_nodes / 2) complete(*Expression::of(result));
  return result;
}

plain::Function Forms::projected(const Function& f) {
  Expression* const held = Expression::of(f);
  if (held->kind != Kind::pointwise && held->shape.degree == degree) return f;
  return Expression::factor(f) * deferred(Kind::projection, Expression::times(1, held));
}

plain::Function Forms::computed(const Function& f) {
  const Expression::Shape& shape = Expression::of(f)->shape;
  const bool is_tree = Expression::of(f)->kind == Kind::pointwise;
  if (is_tree && (shape.is_on_edges || !shape.is_linear || shape.degree > degree))
    return sampled(f, {});
  Function result = is_tree ? projected(f) : f;
  complete(*Expression::of(result));
  return result;
}
// NOLINTEND(misc-no-recursion)

plain::Function Forms::sampled(const Function& f,
                               const std::function<void(std::span<double>)>& change) {
  const bool is_on_edges = Expression::of(f)->shape.is_on_edges;
  const std::size_t rows = is_on_edges ? 1 : padded_points() + 2;
  Function result = make(is_on_edges ? Kind::modes : Kind::values,
                         {Expression::no_polynomial, is_on_edges, false});
  give_rows(*Expression::of(result), rows);
  const Strip to = rows_of(result);
  copy(f, is_on_edges ? Sampling{{}, 1} : Sampling{gauss_pairs(points_)}, to);
  if (!is_on_edges) copy(f, {edge_pair()}, to.from(0, padded_points()));
  for (std::size_t i = 0; change && i < rows; ++i)
    change({to.row(i), is_on_edges ? cells + 1 : columns});
  return result;
}

Components Forms::integral(const Function& f) {
  Components integrals{};
  for (std::size_t a = 0; a < Expression::components(f); ++a) {
    Expression& tree = *Expression::of(on_cells(f, a));
    const Sampling rule = tree.shape.is_linear ? Sampling{{}, 1} : rule_for(tree, 0);
    long double sum = 0;  // so that a measured drift is the state's, and not this sum's
    in_blocks(tree, rule, 0, cells, [&](std::size_t first, std::size_t count, Strip values) {
      const Strip means = tree.shape.is_linear ? values : Strip{scratch_.data()};
      if (!tree.shape.is_linear) loops.with_modes[1].to_modes(rule.pairs, values, count, means);
      sum += loops.dot(means.data, &widths[first], count);
    });
    integrals[a] = static_cast<double>(Expression::factor(f, a) * sum);
  }
  return integrals;
}

plain::Boundary Forms::at_ends(const Function& f) {
  plain::Boundary ends;
  for (std::size_t a = 0; a < Expression::components(f); ++a) {
    Expression& tree = *Expression::of(f, a);
    const bool is_on_edges = tree.shape.is_on_edges;
    Sampling rule{{}, 1};
    if (!is_on_edges) rule = tree.shape.is_linear ? Sampling{edge_pair()} : rule_for(tree, degree);
    const auto at = [&](std::size_t column, std::size_t side) {
      double value = 0;
      const std::size_t first = column / block * block;
      in_blocks(tree, rule, first, column + 1,
                [&](std::size_t /*first*/, std::size_t count, Strip values) {
                  if (!is_on_edges && !tree.shape.is_linear) {
                    const Strip projection{scratch_.data(), block};
                    loops.with_modes[modes].to_modes(rule.pairs, values, count, projection);
                    loops.with_modes[modes].to_values(edge_pair(), projection, count,
                                                      values = projection.from(0, modes));
                  }
                  value = Expression::factor(f, a) * values.row(side)[column - first];
                });
      return value;
    };
    ends.left[a] = at(0, 0);
    ends.right[a] = is_on_edges ? at(cells, 0) : at(cells - 1, 1);
  }
  return ends;
}

}  // namespace shortpulse::detail

// What a plain::Function is made of. Arithmetic only builds a tree. Its values are found when they
// are needed, a block of cells at a time, at no more nodes than its degree asks for. What nothing
// reads is never computed.
#pragma once

#include <cstdint>
#include <memory>
#include <shortpulse/plain.hpp>

#include "dg/core/vectors.hpp"
#include "plain/space/loops.hpp"

namespace shortpulse::detail {

/// One component. Two columns follow the cells, and hold its outer values on the left and on the
/// right: the boundary data, and whatever has been computed from them.
struct Expression : Shared {
  using Function = plain::Function;
  enum class Kind : std::uint8_t {
    modes,      ///< its rows hold a polynomial, or one value at each edge
    values,     ///< they hold its values at the method's nodes, and then at the cell's edges
    side,       ///< it is row `constant` of a, which is a pair of traces
    pointwise,  ///< of a and b
    // These three become `modes` when they are first read.
    projection,  ///< of a
    derivative,  ///< of a, with the flux b
    traces       ///< of a
  };
  static constexpr int no_polynomial = 1000;
  /// A larger tree is computed at once, which bounds the scratch and the depth of recursion.
  static constexpr int most_nodes = 48;

  struct Shape {
    int degree = 0;
    bool is_on_edges = false;
    bool is_linear = true;  ///< in polynomials, so that it can be computed on their modes
    int nodes = 1;
  };

  Kind kind = Kind::modes;
  Pointwise operation = Pointwise::line;
  Shape shape{};
  Function a{}, b{};
  double constant = 0;
  void (*change)(std::span<double>) = nullptr;  ///< is applied after the operation
  Buffer rows{};
  std::shared_ptr<Forms> forms{};  ///< so that a function may outlive its run

  // The parts of a Function, which is its only handle. `of` gives null for a number.
  static Expression* of(const Function& f, std::size_t a = 0) {
    return static_cast<Expression*>(f.terms_[a].expression);
  }
  static double factor(const Function& f, std::size_t a = 0) { return f.terms_[a].factor; }
  static std::size_t components(const Function& f) { return f.count_; }
  static Function times(double factor, Expression* expression) {
    Function f;
    f.count_ = 0;
    f.append(expression, factor);
    return f;
  }
  /// One with a single component stands for any.
  static Function component(const Function& f, std::size_t a) {
    return f.count_ == 1 ? times(factor(f), of(f)) : times(factor(f, a), of(f, a));
  }
  static Function by_component(std::size_t count, const auto& make) {
    Function f = make(0);
    for (std::size_t a = 1; a < count; ++a) f.append(make(a));
    return f;
  }
};

/// Keeps what is no longer used, so that a scheme's second evaluation allocates nothing.
class ExpressionPool {
 public:
  Expression& take();
  Buffer take_rows(std::size_t size);
  void give_back(Expression& unused) noexcept;

 private:
  std::vector<std::unique_ptr<Expression>> all_;
  std::vector<Expression*> free_;
  std::vector<Buffer> free_rows_;
  std::size_t buffers_ = 0;
};

}  // namespace shortpulse::detail

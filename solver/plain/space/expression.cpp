// The lifetime of expressions.
#include "plain/space/forms.hpp"

namespace shortpulse::detail {

Expression& ExpressionPool::take() {
  if (free_.empty()) {
    free_.reserve(all_.size() + 1);
    return *all_.emplace_back(std::make_unique<Expression>());
  }
  Expression& taken = *free_.back();
  free_.pop_back();
  return taken;
}

// The latest to come back is the likeliest to be in the cache.
Buffer ExpressionPool::take_rows(std::size_t size) {
  for (std::size_t i = free_rows_.size(); i-- > 0;) {
    if (free_rows_[i].size() != size) continue;
    Buffer taken = std::move(free_rows_[i]);
    free_rows_.erase(free_rows_.begin() + static_cast<std::ptrdiff_t>(i));
    return taken;
  }
  free_rows_.reserve(++buffers_);
  return Buffer(size);
}

// NOLINTBEGIN(misc-no-recursion): a tree has at most Expression::most_nodes.
void ExpressionPool::give_back(Expression& unused) noexcept {
  unused.a = 0;
  unused.b = 0;
  unused.change = nullptr;
  if (!unused.rows.empty()) free_rows_.push_back(std::move(unused.rows));
  free_.push_back(&unused);
}

void recycle(Shared& unused) noexcept {
  auto& expression = static_cast<Expression&>(unused);
  const auto forms = std::move(expression.forms);
  forms->pool.give_back(expression);
}
// NOLINTEND(misc-no-recursion)

}  // namespace shortpulse::detail

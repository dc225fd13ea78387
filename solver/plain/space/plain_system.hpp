// Runs a plain form. This is what the three routes share: a state is the scalars, and then the
// modes of each unknown times half the width of its cell.
#pragma once

#include "plain/space/forms.hpp"
#include "plain/space/systems.hpp"

namespace shortpulse::detail {

class PlainSystem : public System {
 public:
  PlainSystem(const Problem& problem, const Method& method, std::size_t unknowns, int points);

  Buffer initial_state() final;
  double stable_step(double time, const double* state) final;

 protected:
  using Boundary = plain::Boundary;
  using Function = plain::Function;
  using Rates = plain::Rates;
  using State = plain::State;

  /// Enough Gauss points for a product of four functions of the space.
  static int exact_points(const Method& method) { return 2 * method.degree + 2; }
  static Components minus(Components a, const Components& b);

  [[nodiscard]] virtual Buffer first_state() = 0;
  [[nodiscard]] virtual State state_of(const Inflow& data, const double* state) = 0;

  /// That many unknowns, as the components of one function.
  [[nodiscard]] Function read(const double* state, std::size_t first, std::size_t count,
                              const Boundary& data = {}) const;
  /// Throws InvalidArgument, with `name`, if the scheme gave no such rate.
  void write(const Function& rate, const char* name, double* out, std::size_t first,
             std::size_t count) const;
  /// The L2 projection of the data: of `density`, and of the slopes of `primitive`. Those are
  /// integrated by parts, and a `period` other than 0 is unwrapped on the way.
  [[nodiscard]] Buffer projected_data(const std::function<double(const Point&)>& density,
                                      Components Point::* primitive, double period = 0) const;

  [[nodiscard]] Rates evaluate(const State& now) const;
  /// What the scheme's recovery makes of another slope, with other data.
  [[nodiscard]] Function recovered(State now, const Function& slope, const Boundary& data) const;
  [[nodiscard]] std::vector<Field> fields(const Function& f) const;
  /// Summed over the components.
  [[nodiscard]] double integral(const Function& f) const;

  const plain::Form& form_;
  std::shared_ptr<Forms> forms_;
  plain::Space space_;
  const Equation& equation_;
  double c_;

 private:
  [[nodiscard]] std::size_t index_of(std::size_t unknown, std::size_t cell,
                                     std::size_t mode) const final {
    return start_of(unknown) + mode * forms_->cells + cell;
  }
  void require_given(const Function& f, const char* name, std::size_t count) const;
  [[nodiscard]] std::size_t start_of(std::size_t unknown) const {
    return block + unknown * problem_.mesh.cells() * (method_.degree + 1);
  }

  std::size_t unknowns_;
  double first_largest_ = 0;
};

std::unique_ptr<System> make_plain_coupled(const Problem& problem, const Method& method);
std::unique_ptr<System> make_plain_sine_gordon(const Problem& problem, const Method& method);
std::unique_ptr<System> make_plain_direct(const Problem& problem, const Method& method);

/// The scheme must have one.
const plain::Form& plain_form(const std::string& name);

}  // namespace shortpulse::detail

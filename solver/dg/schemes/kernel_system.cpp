#include "dg/schemes/kernel_system.hpp"

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t numbers_in_a_part = 640;      // RK4's seven vectors then fit the L1 cache
constexpr std::size_t fewest_blocks_in_a_part = 3;  // over which a kernel's set-up is spread

double unwrapped(double value, double near, double period) {
  return period == 0 ? value : value - period * std::round((value - near) / period);
}

}  // namespace

KernelSystem::KernelSystem(const Problem& problem, const Method& method, std::size_t unknowns)
    : System(problem, method),
      kernels_(kernels_for(method_.vector_target, method_.degree)),
      recipe_(recipe(method_.scheme)),
      modes_(method_.degree + 1),
      stride_(unknowns * modes_ * block) {
  const std::size_t count = problem_.mesh.cells();
  const auto part_of = [&](std::size_t first, std::size_t last) {
    const std::size_t offset = first == 0 ? 0 : block + first / block * stride_;
    return Part{first, last - first, offset, block + padded(last) / block * stride_ - offset};
  };
  half_width_.resize(padded(count));
  inverse_half_width_.resize(padded(count));
  for (std::size_t j = 0; j < count; ++j) {
    half_width_[j] = problem_.mesh.width(j) / 2;
    inverse_half_width_[j] = 1 / half_width_[j];
  }
  if (recipe_.recover == Recover::central || recipe_.recover == Recover::tunable) {
    const double mu = recipe_.recover == Recover::tunable ? method_.flux.mu : 0;
    jump_ratio_ = parity(modes_) * (0.5 - mu) / (0.5 + mu);
  }
  const bool has_jumps = jump_ratio_ != 0 || recipe_.recover == Recover::keeping_h2;
  const bool has_fluxes = recipe_.density_flux || recipe_.route == Route::direct;
  if (has_jumps) jumps_.resize(padded(count));
  if (has_fluxes) edge_values_.resize(2 * padded(count) + 4 * block);

  const std::size_t span =
      has_jumps || has_fluxes || problem_.periodic || problem_.source
          ? count
          : block * std::max(numbers_in_a_part / stride_, fewest_blocks_in_a_part);
  std::vector<Part> parts;
  for (std::size_t part = (count + span - 1) / span; part-- > 0;)
    parts.push_back(part_of(part * span, std::min(count, (part + 1) * span)));
  divide(part_of(0, count), std::move(parts));
}

Cells KernelSystem::cells() {
  return {whole_.cells, half_width_.data(), inverse_half_width_.data(), &edge_values_[block],
          &edge_values_[padded(whole_.cells) + 3 * block]};
}

Recovery KernelSystem::recovery(Input slope, std::size_t count, double right_value) {
  if (jump_ratio_ == 0) {
    return {.slope = slope,
            .cells = count,
            .right_value = right_value,
            .continuous = recipe_.recover == Recover::integration,
            .projected = recipe_.recover == Recover::projection};
  }
  // The left end takes the interior trace: only from there is the recurrence stable.
  kernels_.scan_jumps(slope, count, jump_ratio_, 0, jumps_.data());
  return {slope, count, right_value, false, jumps_.data()};
}

Field KernelSystem::recovered(const Recovery& recovery) const {
  Buffer modes(padded(whole_.cells) * (modes_ + 1));
  const Output q{modes.data(), (modes_ + 1) * block};
  kernels_.recover(recovery, q);
  Field field(problem_.mesh, method_.degree + (recovery.continuous ? 1 : 0));
  for (std::size_t j = 0; j < whole_.cells; ++j) {
    for (std::size_t i = 0; i < field.modes(j).size(); ++i) field.modes(j)[i] = q(j, i);
  }
  return field;
}

Field KernelSystem::unscaled(Input unknown) const {
  Field field(problem_.mesh, method_.degree);
  for (std::size_t j = 0; j < whole_.cells; ++j) {
    for (std::size_t i = 0; i < modes_; ++i) field.modes(j)[i] = unknown(j, i) / half_width_[j];
  }
  return field;
}

double KernelSystem::integral_of_square(Input unknown) const {
  long double sum = 0;  // so that a measured drift is the state's, and not this sum's
  for (std::size_t j = 0; j < whole_.cells; ++j) {
    for (std::size_t i = 0; i < modes_; ++i) sum += unknown(j, i) * unknown(j, i) / half_width_[j];
  }
  return static_cast<double>(2 * sum);
}

Buffer KernelSystem::project(const std::function<double(const Point&)>& density,
                             const std::function<Components(const Point&)>& primitive,
                             double period) const {
  const Mesh& mesh = problem_.mesh;
  const std::size_t slopes = primitive ? problem_.equation.components() : 0;
  const std::size_t first_slope = density ? 1 : 0;
  Components latest{};
  const auto visit = [&](double y) {
    const Point point = problem_.initial(y);
    const Components values = primitive ? primitive(point) : Components{};
    for (std::size_t a = 0; a < slopes; ++a) latest[a] = unwrapped(values[a], latest[a], period);
    return density ? density(point) : 0;
  };

  Buffer state(size);
  visit(mesh.left());
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    const Components left = latest;
    std::array<ModeTable, max_components> gain{};  // since the left edge, to limit cancellation
    for (const Node& node : projection_rule(modes_)) {
      const double value = half_width_[j] * visit(mesh.point(j, node.xi));
      for (std::size_t i = 0; i < modes_; ++i) {
        rows(state.data(), 0)(j, i) += node.weighted[i] * value;
        for (std::size_t a = 0; a < slopes; ++a) {
          gain[a][i] += node.weighted[i] * (latest[a] - left[a]);
        }
      }
    }
    visit(mesh.edges()[j + 1]);
    for (std::size_t a = 0; a < slopes; ++a) {
      const ModeTable slope = weak_derivative(gain[a], modes_, latest[a] - left[a]);
      const Output out = rows(state.data(), first_slope + a);
      for (std::size_t i = 0; i < modes_; ++i) out(j, i) = slope[i];
    }
  }
  require(std::ranges::all_of(state, [](double value) { return std::isfinite(value); }),
          "the initial data are not finite");
  return state;
}

std::unique_ptr<System> make_kernel_system(const Problem& problem, const Method& method) {
  const Route route = scheme(method.scheme).route;
  if (route == Route::direct) return make_direct_system(problem, method);
  if (route == Route::sine_gordon) return make_sine_gordon_system(problem, method);
  return make_coupled_system(problem, method);
}

}  // namespace shortpulse::detail

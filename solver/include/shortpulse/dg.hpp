#pragma once

// The paper's library, which is the target shortpulse::dg. Its runs start with method_of_lines().
#include <shortpulse/capabilities.hpp>
#include <shortpulse/equation.hpp>
#include <shortpulse/exact.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/field.hpp>
#include <shortpulse/mesh.hpp>
#include <shortpulse/method.hpp>
#include <shortpulse/norms.hpp>
#include <shortpulse/problem.hpp>
#include <shortpulse/records.hpp>
#include <shortpulse/simulation.hpp>
#include <shortpulse/snapshot.hpp>

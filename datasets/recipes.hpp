#pragma once

#include <functional>
#include <string_view>

#include "datasets/store.hpp"

namespace bwtlab::datasets {

/// Takes the bytes of a dataset's file, piece by piece.
using Sink = std::function<void(std::string_view)>;

/// Makes a dataset of the catalogue from its package, or from the dataset that it derives from.
void follow_recipe(const Dataset& dataset, const Sink& sink, const Notify& notify);

}  // namespace bwtlab::datasets

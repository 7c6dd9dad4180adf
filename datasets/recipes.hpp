#pragma once

#include <functional>
#include <string_view>

#include "bwtlab/io/detail/stream.hpp"
#include "datasets/store.hpp"

namespace bwtlab::datasets {

/// Takes the bytes of a dataset's file, piece by piece.
using Sink = std::function<void(std::string_view)>;

void copy(detail::Stream stream, const Sink& sink);
void for_each_string(const DataFile& collection, const std::function<void(std::string&)>& take);

/// Makes a dataset of the catalogue from its package, or from the dataset that it derives from.
void follow_recipe(const Dataset& dataset, const Sink& sink, const Notify& notify);

}  // namespace bwtlab::datasets

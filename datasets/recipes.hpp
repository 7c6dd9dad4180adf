#pragma once

#include <functional>
#include <string_view>

#include "bwtlab/io/stream.hpp"
#include "datasets/package.hpp"
#include "datasets/store.hpp"

namespace bwtlab::datasets {

/// Takes the bytes of a dataset's file, piece by piece.
using Sink = std::function<void(std::string_view)>;

/// Of a text.
std::string contents_of(std::string_view name, const Notify& notify);
void copy(Stream stream, const Sink& sink);
void for_each_string(const DataFile& collection, const std::function<void(std::string&)>& take);

/// Whether a dataset of the catalogue is made from another, and not from its package.
bool is_derived(const Dataset& dataset);
void derive(const Dataset& dataset, const Sink& sink, const Notify& notify);
void make_from_package(const Dataset& dataset, const PackageSource& source, const Sink& sink);

}  // namespace bwtlab::datasets

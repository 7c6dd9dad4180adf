// Lukas Nalbach's Move-r, if its headers were found when the project was configured.
#pragma once

#include <memory>
#include <string>

#include "baselines/indexes.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

#ifdef BWTLAB_HAS_MOVE_R
inline constexpr bool kHasMoveR = true;
#else
inline constexpr bool kHasMoveR = false;
#endif

inline std::string why_no_move_r() {
  return kHasMoveR ? "" : "Move-r, libsais, sdsl-lite or TBB was not found when bwtlab was built";
}

/// An index for `count` cannot locate.
enum class MoveRSupport { count, locate_by_move, locate_by_rlzsa };

/// A collection becomes one text, with its terminators as symbols.
std::unique_ptr<Searchable> move_r_of(const Text& text, MoveRSupport support,
                                      const Options& options);

}  // namespace bwtlab::baselines

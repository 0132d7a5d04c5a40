#pragma once

#include <cstdlib>

#include "engine/model/types.hpp"

inline void must(bool holds) {
  if (!holds) std::abort();
}

// An InputError is the one proper way for a parser to fail.
template <class Parse>
void unless_refused(Parse parse) {
  try {
    parse();
  } catch (const gridbound::InputError& error) {
    must(*error.what() != '\0');
  }
}

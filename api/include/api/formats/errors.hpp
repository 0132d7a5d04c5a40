// The name that this header has had since release 1.1.0.
#pragma once

#include "api/messages/errors.hpp"

#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <memory>

namespace gridbound {

// One value for each thread that asks for one.
#ifdef __SANITIZE_THREAD__
// ThreadSanitizer does not see TBB's allocator pass memory from one thread to another.
template <class Value>
using PerThread = tbb::enumerable_thread_specific<Value, std::allocator<Value>>;
#else
template <class Value>
using PerThread = tbb::enumerable_thread_specific<Value>;
#endif

}  // namespace gridbound

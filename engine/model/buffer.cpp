#include "engine/model/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <utility>

#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

}  // namespace

void prefer_huge_pages(void* memory, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, memory, bytes) == nullptr) return;
  madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

void fault_in(void* memory, std::size_t bytes, const Budget& budget) {
  parallel_tasks(std::size_t{0}, bytes / kHugePage, [&](std::size_t page) {
    budget.check();
    static_cast<std::byte*>(memory)[page * kHugePage] = {};
  });
}

Buffer::Buffer(std::size_t bytes, Budget& budget) : charged_(budget, bytes) {
  if (bytes < kHugePage) {
    memory_ = ::operator new(bytes);
    return;
  }
  memory_ = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory_ == MAP_FAILED) throw std::bad_alloc();
  prefer_huge_pages(memory_, bytes);
}

Buffer::~Buffer() {
  if (charged_.bytes() < kHugePage) {
    ::operator delete(memory_);
  } else {
    munmap(memory_, charged_.bytes());
  }
}

// Chunks double in size, so that a small search takes little, but stay small against the budget.
void* Arena::allocate_bytes(std::size_t bytes) {
  bytes = (bytes + 15) / 16 * 16;
  Chunks& chunks = chunks_.local();
  if (chunks.free.size() < bytes) {
    const std::size_t usual = std::min({chunks.bytes + 16'384, 16 * kHugePage, budget_.memory_limit() / 64});
    const std::size_t size = std::max(bytes, usual);
    chunks.all.push_back(std::make_unique<Buffer>(size, budget_));
    chunks.free = {chunks.all.back()->as<std::byte>(), size};
    chunks.bytes += size;
  }
  return std::exchange(chunks.free, chunks.free.subspan(bytes)).data();
}

}  // namespace gridbound

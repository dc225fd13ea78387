// A daemon thread may still be solving when the process exits, so the library's tables must outlive
// exit(). The compiler registers each static's destructor with this function of the C++ ABI. This
// definition registers nothing, and is hidden from all code outside the module.

// NOLINTNEXTLINE: the ABI's own name
extern "C" [[gnu::visibility("hidden")]] int __cxa_atexit(void (*)(void*), void*, void*) noexcept {
  return 0;
}

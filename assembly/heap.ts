/** The kernels take pointers and numbers, and allocate nothing: the host lays out memory from here up. */
export function heapStart(): usize {
  return __heap_base;
}

#include "chart/kernels/kernel.h"

const Kernel *kernel_choose(valiant_kernel wanted) {
    bool best = wanted == VALIANT_KERNEL_BEST;
#if HAS_X86_KERNELS /* these ask the system too, which must save the wide registers */
    if ((best || wanted == VALIANT_KERNEL_AVX512) && __builtin_cpu_supports("avx512f"))
        return &avx512_kernel;
    if ((best || wanted == VALIANT_KERNEL_AVX2) && __builtin_cpu_supports("avx2"))
        return &avx2_kernel;
#endif
    return best || wanted == VALIANT_KERNEL_PORTABLE ? &portable_kernel : NULL;
}

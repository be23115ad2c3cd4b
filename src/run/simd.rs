//! Using `popcnt` and AVX2 where the processor has them, in a build that runs on any.

/// Runs `work`, compiled for the best instructions at hand. Only what is inlined into it gains, so
/// the closure and what it calls must be `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("popcnt") {
            // SAFETY: the function is safe apart from its instructions, which were just detected.
            // Stable Rust has no safe way to choose them at run time. They make the facets of 50
            // random 0/1 points in dimension 11 come 1.7 times as fast.
            #[expect(unsafe_code)]
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

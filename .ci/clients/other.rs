//! Another Rust library for a C program to link beside termzip. It unwinds, so it needs the
//! runtime that two Rust libraries would both define.

#[unsafe(no_mangle)]
extern "C" fn other_catches_its_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err()
}

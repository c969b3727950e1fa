//! Version.

use std::ffi::c_char;

/// The version of the library that is running, such as "1.2.3". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn termzip_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library that is running, as major * 1000000 + minor * 1000 + patch. It has
/// every function of this header if that is at least TERMZIP_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn termzip_version_number() -> u32 {
    const fn part(digits: &str) -> u32 {
        match u32::from_str_radix(digits, 10) {
            Ok(number) if number < 1000 => number,
            _ => panic!("a part of the version has more than three digits"),
        }
    }
    const {
        part(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
            + part(env!("CARGO_PKG_VERSION_MINOR")) * 1000
            + part(env!("CARGO_PKG_VERSION_PATCH"))
    }
}

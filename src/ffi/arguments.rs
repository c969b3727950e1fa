//! Checked reading of what C passes in. The macros only add the parameter's name for the message.

use std::ffi::{CStr, c_char};
use std::ptr::NonNull;

use super::call::{Failure, Outcome};
use crate::{BankedTerm, Context, Error, Grammar, Term};

/// `TERMZIP_AUTO_LENGTH`.
pub(super) const AUTO_LENGTH: usize = usize::MAX;

/// The Rust object behind a pointer, to read.
macro_rules! object {
    ($pointer:ident) => {
        &$crate::ffi::arguments::non_null($pointer.cast_mut(), stringify!($pointer))?
            .as_ref()
            .0
    };
}

/// The Rust object behind a pointer, to change.
macro_rules! object_mut {
    ($pointer:ident) => {
        &mut $crate::ffi::arguments::non_null($pointer, stringify!($pointer))?
            .as_mut()
            .0
    };
}

macro_rules! array {
    ($pointer:ident, $count:expr) => {
        $crate::ffi::arguments::array($pointer, $count, stringify!($pointer))?
    };
}

/// An array of term handles, without a copy: [`Term`] is a transparent `u64`.
macro_rules! terms {
    ($pointer:ident, $count:expr) => {
        $crate::ffi::arguments::array(
            $pointer.cast::<$crate::Term>(),
            $count,
            stringify!($pointer),
        )?
    };
}

/// An array of handles, each told apart as a term or a context.
macro_rules! exprs {
    ($grammar:ident, $pointer:ident, $count:expr) => {{
        let handles = array!($pointer, $count).iter();
        $crate::ffi::arguments::gather(handles.map(|&raw| Ok($grammar.expr_from_raw(raw)?)))?
    }};
}

/// Text for the parser, which checks the encoding itself and can say where it is bad.
macro_rules! bytes {
    ($pointer:ident, $length:expr) => {
        $crate::ffi::arguments::bytes($pointer, $length, stringify!($pointer))?
    };
}

macro_rules! text {
    ($pointer:ident, $length:expr) => {
        $crate::ffi::arguments::text($pointer, $length, stringify!($pointer))?
    };
}

/// A number in decimal text.
macro_rules! decimal {
    ($pointer:ident, $length:expr) => {
        $crate::ffi::decimal::parse(text!($pointer, $length))?
    };
}

#[inline]
pub(super) fn non_null<T>(pointer: *mut T, name: &'static str) -> Outcome<NonNull<T>> {
    match NonNull::new(pointer) {
        Some(pointer) => Ok(pointer),
        None => Err(Failure::Null(name)),
    }
}

#[inline]
pub(super) unsafe fn array<'a, T>(
    pointer: *const T,
    count: usize,
    name: &'static str,
) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    // No array is this long, so the count is most likely a negative number.
    let most = isize::MAX as usize / size_of::<T>();
    crate::limits::check("the length of an array or text", count, most)?;
    let start = non_null(pointer.cast_mut(), name)?;
    Ok(std::slice::from_raw_parts(start.as_ptr(), count))
}

pub(super) unsafe fn bytes<'a>(
    pointer: *const c_char,
    length: usize,
    name: &'static str,
) -> Outcome<&'a [u8]> {
    match length {
        AUTO_LENGTH => Ok(CStr::from_ptr(non_null(pointer.cast_mut(), name)?.as_ptr()).to_bytes()),
        _ => array(pointer.cast(), length, name),
    }
}

pub(super) unsafe fn text<'a>(
    pointer: *const c_char,
    length: usize,
    name: &'static str,
) -> Outcome<&'a str> {
    str::from_utf8(bytes(pointer, length, name)?).map_err(|error| Failure::BadUtf8 {
        name,
        offset: error.valid_up_to(),
    })
}

/// Collects items that may fail, into memory that may be refused.
pub(super) fn gather<T>(items: impl ExactSizeIterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let mut vector = Vec::new();
    let reserved = vector.try_reserve_exact(items.len());
    reserved.map_err(|_| Error::OutOfMemory)?;
    for item in items {
        vector.push(item?);
    }
    Ok(vector)
}

/// Pairs terms with an optional array of as many banks.
pub(super) unsafe fn in_banks(
    terms: &[Term],
    banks: *const u32,
) -> impl ExactSizeIterator<Item = BankedTerm> {
    let bank = move |index| {
        if banks.is_null() {
            0
        } else {
            *banks.add(index)
        }
    };
    (terms.iter().enumerate()).map(move |(index, term)| term.in_bank(bank(index)))
}

/// Identifies the grammar that an object belongs to, by the handle of its hole, which no other has.
pub(super) struct Owner(Context);

impl Owner {
    pub fn of(grammar: &Grammar) -> Self {
        Self(grammar.hole())
    }

    pub fn check(&self, grammar: &Grammar) -> crate::Result<()> {
        (self.0 == grammar.hole())
            .then_some(())
            .ok_or(Error::BadHandle)
    }
}

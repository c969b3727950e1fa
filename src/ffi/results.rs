//! Checked places for results. A function claims them before its work, and fills them after it.
//!
//! They are pointers and never references, because C may write a result over an argument.

use std::alloc::{Layout, alloc};
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use super::arguments::non_null;
use super::call::{Failure, Outcome};
use super::decimal;
use crate::{Context, ContextVariable, Error, Expr, Head, Natural, Symbol, Term, Variable};

/// A place for one value; for a string and its optional length; or for an array, and its count.
macro_rules! out {
    ($pointer:ident) => {
        $crate::ffi::results::Out::new($pointer, stringify!($pointer))?
    };
    ($string:ident, $length:ident) => {
        $crate::ffi::results::OutString::new(out!($string), $length)
    };
    ($array:ident[$count:expr]) => {
        $crate::ffi::results::OutItems::new($array, $count, stringify!($array))?
    };
    ($array:ident[$capacity:expr], $count:ident) => {
        $crate::ffi::results::OutArray(out!($array[$capacity]), out!($count))
    };
}

/// What crosses to C as a handle.
pub(super) trait Raw {
    fn raw(self) -> u64;
}

macro_rules! impl_raw {
    ($($handle:ty),*) => {$(
        impl Raw for $handle {
            #[inline]
            fn raw(self) -> u64 {
                self.0
            }
        }
    )*};
}

impl_raw!(Symbol, Term, Context, Variable, ContextVariable);

impl Raw for Expr {
    fn raw(self) -> u64 {
        match self {
            Self::Term(Term(raw)) | Self::Context(Context(raw)) => raw,
        }
    }
}

impl Raw for Head {
    #[inline]
    fn raw(self) -> u64 {
        self.handle()
    }
}

pub(super) struct Out<T>(NonNull<T>);

impl<T> Out<T> {
    #[inline]
    pub unsafe fn new(pointer: *mut T, name: &'static str) -> Outcome<Self> {
        non_null(pointer, name).map(Self)
    }

    /// Never fails; the result lets a body end with it.
    #[inline]
    pub fn set(self, value: T) -> Outcome {
        // SAFETY: the caller of `new` guarantees the pointer.
        unsafe { self.0.write(value) };
        Ok(())
    }
}

impl Out<u64> {
    #[inline]
    pub fn set_handle(self, handle: impl Raw) -> Outcome {
        self.set(handle.raw())
    }

    pub fn set_number(self, number: &Natural) -> Outcome {
        self.set(number.to_u64().ok_or(Failure::Overflow)?)
    }
}

impl<T> Out<*mut T> {
    /// Boxes an object that [`free`] takes back. The memory comes first, so that a refusal leaves
    /// nothing to undo.
    pub fn set_object(self, make: impl FnOnce() -> Outcome<T>) -> Outcome {
        const { assert!(size_of::<T>() > 0) };
        // SAFETY: the layout is not empty, and the global allocator's memory for it may be boxed.
        let place = unsafe {
            let memory = NonNull::new(alloc(Layout::new::<T>())).ok_or(Error::OutOfMemory)?;
            Box::<MaybeUninit<T>>::from_raw(memory.as_ptr().cast())
        };
        self.set(Box::into_raw(Box::write(place, make()?)))
    }
}

pub(super) unsafe fn free<T>(object: *mut T) {
    if !object.is_null() {
        drop(Box::from_raw(object));
    }
}

#[inline]
pub(super) unsafe fn set_optional<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        pointer.write(value);
    }
}

pub(super) struct OutString(Out<*mut c_char>, *mut usize);

impl OutString {
    pub unsafe fn new(string: Out<*mut c_char>, length: *mut usize) -> Self {
        Self(string, length)
    }

    pub fn set(self, text: &str) -> Outcome {
        self.set_joined(std::iter::once(text))
    }

    /// Copies to the C heap, whose `free` needs no length.
    pub fn set_joined<'a>(self, pieces: impl Iterator<Item = &'a str> + Clone) -> Outcome {
        let length: usize = pieces.clone().map(str::len).sum();
        // SAFETY: the copy has room for the text and a NUL; `new`'s caller guarantees the rest.
        unsafe {
            let copy = NonNull::new(libc::malloc(length + 1).cast::<u8>());
            let copy = copy.ok_or(Error::OutOfMemory)?.as_ptr();
            let end = pieces.fold(copy, |next, piece| {
                next.copy_from_nonoverlapping(piece.as_ptr(), piece.len());
                next.add(piece.len())
            });
            end.write(0);
            set_optional(self.1, length);
            self.0.set(copy.cast())
        }
    }

    pub fn set_number(self, number: &Natural) -> Outcome {
        self.set(&decimal::format(number)?)
    }
}

/// A place for as many items as the function has promised.
pub(super) struct OutItems<T>(*mut T, usize);

impl<T> OutItems<T> {
    #[inline]
    pub unsafe fn new(start: *mut T, capacity: usize, name: &'static str) -> Outcome<Self> {
        if start.is_null() && capacity > 0 {
            return Err(Failure::Null(name));
        }
        Ok(Self(start, capacity))
    }

    /// An array that may be NULL, and then takes no item.
    #[inline]
    pub unsafe fn optional(start: *mut T, capacity: usize) -> Self {
        Self(start, if start.is_null() { 0 } else { capacity })
    }

    /// Never fails, like [`Out::set`].
    #[inline(always)]
    pub fn set(self, mut items: impl Iterator<Item = T>) -> Outcome {
        // A `zip` would not be inlined, and then computes all of an item whose one field is wanted.
        for index in 0..self.1 {
            let Some(item) = items.next() else { break };
            // SAFETY: the caller of `new` guarantees this many items.
            unsafe { self.0.add(index).write(item) };
        }
        Ok(())
    }
}

/// A place for a result of variable length, and for its count.
pub(super) struct OutArray<T>(pub OutItems<T>, pub Out<usize>);

impl<T> OutArray<T> {
    #[inline]
    pub fn capacity(&self) -> usize {
        self.0.1
    }

    /// Reports the number of items, and gives the place for them if they fit.
    #[inline]
    pub fn announce(self, count: usize) -> Outcome<OutItems<T>> {
        let capacity = self.capacity();
        self.1.set(count)?;
        if count > capacity {
            return Err(Failure::BufferTooSmall { count, capacity });
        }
        Ok(self.0)
    }

    #[inline]
    pub fn set(self, items: impl ExactSizeIterator<Item = T>) -> Outcome {
        self.announce(items.len())?.set(items)
    }
}

//! Checked places for results. A function claims them before its work, and fills them after it.
//!
//! They are pointers and never references, because C may write a result over an argument.

use std::alloc::{Layout, alloc};
use std::ffi::c_char;
use std::fmt::{self, Write};
use std::ptr::NonNull;

use super::arguments::non_null;
use super::call::{Failure, Outcome};
use crate::{Context, ContextVariable, Error, Expr, Head, Natural, Symbol, Term, Variable};

/// A place for one value; for a string and its optional length; or for an array and its count.
macro_rules! out {
    ($pointer:ident) => {
        $crate::ffi::results::Out::new($pointer, stringify!($pointer))?
    };
    ($string:ident, $length:ident) => {
        $crate::ffi::results::OutString::new(out!($string), $length)
    };
    ($array:ident, $capacity:ident, $count:ident) => {
        $crate::ffi::results::OutArray::new($array, $capacity, stringify!($array))?
            .counted(out!($count))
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
        match self {
            Self::Symbol(Symbol(raw))
            | Self::Variable(Variable(raw))
            | Self::ContextVariable(ContextVariable(raw)) => raw,
        }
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
        // SAFETY: the caller of `new` vouched for the pointer.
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
    /// `Box::new`, but with an error if there is no memory. [`free`] takes it back.
    pub fn set_object(self, object: T) -> Outcome {
        const { assert!(size_of::<T>() > 0) };
        // SAFETY: the layout is not empty.
        let memory = unsafe { alloc(Layout::new::<T>()) };
        let memory = NonNull::new(memory.cast()).ok_or(Error::OutOfMemory)?;
        // SAFETY: the memory is new, and laid out for a `T`.
        unsafe { memory.write(object) };
        self.set(memory.as_ptr())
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

    /// Copies to the C heap, whose `free` needs no length.
    pub fn set(self, text: &str) -> Outcome {
        // SAFETY: the copy has room for the text and a NUL; the caller of `new` vouched for the rest.
        unsafe {
            let copy = NonNull::new(libc::malloc(text.len() + 1).cast::<u8>());
            let copy = copy.ok_or(Error::OutOfMemory)?.as_ptr();
            copy.copy_from_nonoverlapping(text.as_ptr(), text.len());
            copy.add(text.len()).write(0);
            set_optional(self.1, text.len());
            self.0.set(copy.cast())
        }
    }

    pub fn set_number(self, number: &Natural) -> Outcome {
        struct Digits(String);
        impl Write for Digits {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0.try_reserve(piece.len()).map_err(|_| fmt::Error)?;
                self.0.write_str(piece)
            }
        }
        let mut digits = Digits(String::new());
        write!(digits, "{number}").map_err(|_| Error::OutOfMemory)?;
        self.set(&digits.0)
    }
}

pub(super) struct OutArray<T> {
    start: *mut T,
    capacity: usize,
    count: Option<Out<usize>>,
}

impl<T> OutArray<T> {
    #[inline]
    pub unsafe fn new(start: *mut T, capacity: usize, name: &'static str) -> Outcome<Self> {
        if start.is_null() && capacity > 0 {
            return Err(Failure::Null(name));
        }
        Ok(Self {
            start,
            capacity,
            count: None,
        })
    }

    /// Has [`OutArray::set`] report the number of items, whether they fit or not.
    #[inline]
    pub fn counted(self, count: Out<usize>) -> Self {
        let count = Some(count);
        Self { count, ..self }
    }

    #[inline]
    pub fn set(self, items: impl ExactSizeIterator<Item = T>) -> Outcome {
        let (count, capacity) = (items.len(), self.capacity);
        self.count.map_or(Ok(()), |out| out.set(count))?;
        if count > capacity {
            return Err(Failure::BufferTooSmall { count, capacity });
        }
        for (index, item) in items.enumerate() {
            // SAFETY: the caller of `new` vouched for `capacity` items.
            unsafe { self.start.add(index).write(item) };
        }
        Ok(())
    }
}

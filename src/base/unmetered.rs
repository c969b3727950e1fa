//! Scaffolding: operators without a budget, for code that has yet to move to [`Number`]'s methods.
#![allow(dead_code)]

use std::ops::*;

use super::{Budget, Number, Result};

pub(crate) type UBig = Number;

pub(crate) fn bytes_of_number(number: &Number) -> usize {
    number.bit_length().div_ceil(64) * 8
}

impl Budget {
    pub fn number(&self, number: &Number) -> Result<()> {
        self.arithmetic(number)
    }
}

macro_rules! operators {
    ($($op:ident $name:ident $assign:ident $assign_name:ident $method:ident;)*) => {$(
        operators!(@ $op $name $assign $assign_name $method: Number, &Number, u8, u32, u64, usize);
    )*};
    (@ $op:ident $name:ident $assign:ident $assign_name:ident $method:ident: $($rhs:ty),*) => {$(
        impl $op<$rhs> for &Number {
            type Output = Number;
            fn $name(self, other: $rhs) -> Number {
                self.$method(Number::from(other), &Budget::default()).unwrap()
            }
        }
        impl $op<$rhs> for Number {
            type Output = Number;
            fn $name(self, other: $rhs) -> Number {
                (&self).$name(other)
            }
        }
        impl $assign<$rhs> for Number {
            fn $assign_name(&mut self, other: $rhs) {
                *self = (&*self).$name(other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign plus;
    Sub sub SubAssign sub_assign minus;
    Mul mul MulAssign mul_assign times;
    Div div DivAssign div_assign quotient;
    Rem rem RemAssign rem_assign remainder;
}

impl From<&Number> for Number {
    fn from(number: &Number) -> Self {
        number.clone()
    }
}

macro_rules! narrowing {
    ($($to:ty),*) => {$(
        impl TryFrom<&Number> for $to {
            type Error = ();
            fn try_from(number: &Number) -> Result<Self, ()> {
                number.to_u128().ok_or(())?.try_into().map_err(drop)
            }
        }
        impl TryFrom<Number> for $to {
            type Error = ();
            fn try_from(number: Number) -> Result<Self, ()> {
                (&number).try_into()
            }
        }
    )*};
}

narrowing!(u32, u64, i64, u128, usize);

impl std::fmt::Display for Number {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.print(formatter)
    }
}

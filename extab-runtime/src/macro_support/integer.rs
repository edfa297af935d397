//! Widening a constant of any integer type to `i128`, where `as` would also take a float, a
//! `bool` or a `char`, and would wrap a large `u128`.

/// Its method has a name that no trait of the user's has, since that one could be found first.
pub struct Int<T: Integer> {
    /// Named as no constant of the user's is, since clippy objects to `value: value`.
    pub __extab: T,
}

// Only this one takes `self` by value, so method lookup tries it first. That gives an untyped
// expression such as `17 << 28` the type `i128`, where the usual `i32` would lose bits.
impl Int<i128> {
    pub const fn __extab_widen(self) -> i128 {
        self.__extab
    }
}

impl Int<u128> {
    pub const fn __extab_widen(&self) -> i128 {
        if self.__extab > i128::MAX as u128 { i128::MAX } else { self.__extab as i128 }
    }
}

macro_rules! narrow_integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {}

        impl Int<$integer> {
            pub const fn __extab_widen(&self) -> i128 {
                self.__extab as i128
            }
        }
    )*};
}

narrow_integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

/// Where method lookup ends for any other type, so that the error from `Integer` is the only one.
pub trait Fallback {
    fn __extab_widen(&self) -> i128 {
        0
    }
}

impl<T> Fallback for T {}

#[diagnostic::on_unimplemented(
    message = "offsets, depths and limits are integers, but this is `{Self}`",
    label = "not an integer",
    note = "an enum or a `bool` converts with `as u32`"
)]
pub trait Integer {}

#[diagnostic::do_not_recommend]
impl Integer for i128 {}
#[diagnostic::do_not_recommend]
impl Integer for u128 {}

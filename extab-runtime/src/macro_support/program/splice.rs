//! Measuring a program's items, and joining them into its code.

use crate::program::Program;

/// Gets `T` out of the `Program<T>` that the user wrote, under whatever name.
#[diagnostic::on_unimplemented(
    message = "`assemble!` makes a `Program<T>`, but this is `{Self}`",
    label = "write `extab::Program<T>`, where `T` is an instruction or a byte"
)]
pub trait Assembled {
    type Element;
}

#[diagnostic::do_not_recommend]
impl<T> Assembled for Program<T> {
    type Element = T;
}

/// Lets a label beside the program read offsets that are worked out inside it. `Inside` is a type
/// from in there, without which rustc would call the `impl` non-local.
pub trait Offsets<Inside> {
    const OFFSETS: &'static [u32];
}

/// Gives a splice its type, both where it is measured and where it is used, so that a wrong one
/// gets the same error twice and rustc shows it once. The slice only says what `T` is.
pub const fn spliced<T, const LEN: usize>(_: &[T], splice: [T; LEN]) -> [T; LEN] {
    splice
}

/// How many splices `lens_of` measures. A closure costs rustc more than a splice does.
pub const MEASURED_TOGETHER: usize = 6;

/// The closure is never run, so it may mention labels that depend on the answer.
pub const fn lens_of<
    T,
    const A: usize,
    const B: usize,
    const C: usize,
    const D: usize,
    const E: usize,
    const F: usize,
>(
    _: &[T],
    _: &impl FnOnce() -> ([T; A], [T; B], [T; C], [T; D], [T; E], [T; F]),
) -> [usize; MEASURED_TOGETHER] {
    [A, B, C, D, E, F]
}

/// `dead_code(stop(), splices, never)` has the type of `splices`, whose borrows rustc then does not
/// check: in a closure they would not live long enough. It learns only from the last argument that
/// `stop` does not return, which is too late for its lint on unreachable code.
pub fn dead_code<Never, T>(_: Never, splices: T, _: fn() -> Never) -> T {
    splices
}

pub fn stop<Never>() -> Never {
    never()
}

pub fn never() -> ! {
    unreachable!("splices are measured by their types")
}

/// Where each item begins, and then where the last ends. `lens` are those of the splices.
pub const fn offsets<const COUNT: usize>(
    are_splices: &[u8],
    lens: &[[usize; MEASURED_TOGETHER]],
) -> [u32; COUNT] {
    let (mut offsets, mut item, mut splice) = ([0; COUNT], 0, 0);
    while item + 1 < COUNT {
        let mut len = 1;
        if are_splices[item] != 0 {
            len = lens[splice / MEASURED_TOGETHER][splice % MEASURED_TOGETHER] as u32;
            splice += 1;
        }
        offsets[item + 1] = offsets[item] + len;
        item += 1;
    }
    offsets
}

/// Panics if there is no element, as an array of `T` cannot then be begun.
pub const fn join<T: Copy, const LEN: usize>(mut chunks: &[&[&[T]]]) -> [T; LEN] {
    let (mut code, mut at) = (None, 0);
    while let [chunk, later_chunks @ ..] = chunks {
        let mut parts = *chunk;
        while let [part, later_parts @ ..] = parts {
            let mut elements = *part;
            while let [element, rest @ ..] = elements {
                match &mut code {
                    None => code = Some([*element; LEN]),
                    Some(code) => code[at] = *element,
                }
                at += 1;
                elements = rest;
            }
            parts = later_parts;
        }
        chunks = later_chunks;
    }
    code.expect("every splice of this program is empty; give it an instruction")
}

/// The type of a label's name outside the functions that each have such a label.
pub struct LabelOfSeveralOtherFunctions;

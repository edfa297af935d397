//! Gathering the steps of constant code, for `#![verify]` and `#![step]`.
//!
//! A const function cannot call one that it is handed, so the expansion has the loop, and asks a
//! `Reader` what to call the user's functions with.

use super::cause::MacroCause;
use crate::verify::state::Code;
use crate::verify::step::{CASE, Step};

pub struct Reader<'a> {
    pub is_reading: bool,
    /// The instruction that is wanted, and which of its cases, if one is.
    pub at: u32,
    pub case: Option<u32>,
    /// How many steps there have been. Those that do not fit are only counted.
    pub count: usize,
    steps: &'a mut [Step],
    room: usize,
    code_len: u32,
    /// Where the next instruction begins, and how many cases this one has.
    next: u64,
    cases: u32,
    has_case_function: bool,
    /// The items that have not been passed, and whether the first began with an instruction.
    items: Items<'a>,
    is_aligned: bool,
    cause: Option<MacroCause>,
}

/// The items of an `assemble!` that has splices.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    pub ends: &'a [u32],
    /// Not 0 for a splice.
    pub are_splices: &'a [u8],
}

/// The most steps that one array can hold on the target, if that is fewer than `wanted`.
pub const fn room_for_steps(wanted: usize) -> usize {
    let most = isize::MAX as usize / size_of::<Step>();
    if wanted < most { wanted } else { most }
}

impl<'a> Reader<'a> {
    pub const NO_ITEMS: Items<'static> = Items { ends: &[], are_splices: &[] };

    pub const fn new(
        steps: &'a mut [Step],
        code_len: usize,
        has_case_function: bool,
        items: Items<'a>,
    ) -> Self {
        Self {
            is_reading: code_len > 0,
            at: 0,
            case: None,
            count: 0,
            room: steps.len(),
            steps,
            code_len: if code_len as u64 > u32::MAX as u64 { u32::MAX } else { code_len as u32 },
            next: 0,
            cases: 0,
            has_case_function,
            items,
            is_aligned: true,
            cause: None,
        }
    }

    pub const fn push(&mut self, step: Step) {
        if self.count < self.room {
            self.steps[self.count] = step;
        }
        self.count += 1;
        if self.cases == 0 {
            self.next = self.at as u64 + step.end as u64;
        }
        if (self.cases > 0 || !step.is_usual()) && !self.completes_instruction(&step) {
            return;
        }
        if let [_, ..] = self.items.ends {
            self.pass_items();
        }
        if self.next < self.code_len as u64 {
            self.at = self.next as u32;
        } else if self.next > self.code_len as u64 {
            self.fail(MacroCause::Overrun {
                at: self.at,
                len: self.len(),
                code_len: self.code_len,
            });
        } else {
            self.is_reading = false;
        }
    }

    const fn completes_instruction(&mut self, step: &Step) -> bool {
        let (at, is_case) = (self.at, step.flags & CASE != 0);
        match self.case {
            Some(case) if !is_case => self.fail(MacroCause::NotACase { at, case }),
            // `Code::lay_out` says what is wrong with these.
            _ if step.check().is_err() => self.is_reading = false,
            None if is_case => self.is_reading = false,
            None if step.cases.get() == 0 => {}
            None if !self.has_case_function => self.fail(MacroCause::NoCaseFunction { at }),
            None => (self.case, self.cases) = (Some(0), step.cases.get()),
            Some(case) if case + 1 < self.cases => self.case = Some(case + 1),
            Some(_) => (self.case, self.cases) = (None, 0),
        }
        self.is_reading && self.case.is_none()
    }

    /// A splice that begins with an instruction must end with one.
    const fn pass_items(&mut self) {
        while let ([end, ends @ ..], [is_splice, are_splices @ ..]) =
            (self.items.ends, self.items.are_splices)
        {
            if *end as u64 > self.next {
                return;
            }
            let is_inside = *end > self.at && (*end as u64) < self.next;
            if is_inside && self.is_aligned && *is_splice != 0 {
                self.fail(MacroCause::Splice { at: self.at, len: self.len(), end: *end });
            }
            self.is_aligned = !is_inside;
            self.items = Items { ends, are_splices };
        }
    }

    const fn len(&self) -> u32 {
        (self.next - self.at as u64) as u32
    }

    const fn fail(&mut self, cause: MacroCause) {
        self.is_reading = false;
        if self.cause.is_none() {
            self.cause = Some(cause);
        }
    }

    pub const fn finish(self) -> Outcome {
        let cause = match self.cause {
            None if self.count > self.room => {
                Some(MacroCause::NoRoom { at: self.at, room: self.room })
            }
            cause => cause,
        };
        Outcome { code_len: self.code_len, count: self.count, cause }
    }
}

/// The code, once it is read. It is a constant of its own, since rustc limits the work on each.
#[derive(Clone, Copy)]
pub struct Reading<const ROOM: usize> {
    pub outcome: Outcome,
    pub steps: &'static [Step; ROOM],
}

pub const NO_READING: Option<Reading<0>> = None;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub(crate) code_len: u32,
    count: usize,
    cause: Option<MacroCause>,
}

impl Outcome {
    /// `steps` are a copy of those that were read.
    pub(crate) const fn code<'a>(&self, steps: &'a mut [Step]) -> Result<Code<'a>, MacroCause> {
        if let Some(cause) = self.cause {
            return Err(cause);
        }
        match Code::lay_out(steps.split_at_mut(self.count).0) {
            (code, Ok(())) => Ok(code),
            (_, Err(error)) => Err(MacroCause::Code(error)),
        }
    }
}

/// Checks verified code against the option `stack_size`, which is no limit if it is negative.
pub(crate) const fn check_stack_size(code: &Code<'_>, limit: i128) -> Result<(), MacroCause> {
    let depth = code.stack_size;
    if limit >= 0 && depth as i128 > limit {
        return Err(MacroCause::TooDeep { at: code.deepest(), depth, stack_size: limit as u32 });
    }
    Ok(())
}

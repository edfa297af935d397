//! How control came to an instruction, as the work list tells it afterwards. None of this runs for
//! code that is sound.

use super::layout::Code;
use super::step::{BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, REACHED, STOPS, U24};
use crate::error::code::{CodeCause, CodeError, Counts, Edge, Path};

impl Code<'_> {
    /// Fills in how control came to the instruction at fault, which the steps still tell.
    #[cold]
    pub(super) const fn with_arrivals(&self, mut error: CodeError) -> CodeError {
        let Ok(index) = self.find(error.offset, 0) else { return error };
        match &mut error.cause {
            CodeCause::Underflow(_, first) => *first = self.first_arrival(index),
            CodeCause::Disagreement(first, second) => {
                *first = self.first_arrival(index);
                *second = self.arrival(index, second.edge, second.depth);
            }
            _ => {}
        }
        error
    }

    pub(super) const fn first_arrival(&self, index: usize) -> Path {
        let step = self.step(index);
        let edge = if step.flags & ENTRY_POINT != 0 {
            Edge::EntryPoint
        } else if index == 0 {
            Edge::Start
        } else if step.marks & FROM_RAISE != 0 {
            Edge::Handler
        } else if let U24::NONE = step.link {
            Edge::FallThrough(self.offset(self.before(index)))
        } else {
            Edge::Branch(self.offset(self.before(self.branch_to(index, step.depth, 0) + 1)))
        };
        self.arrival(index, edge, step.depth)
    }

    /// Adds the counts of the last step on the way. A plain jump has none to speak of.
    pub(super) const fn arrival(&self, index: usize, edge: Edge, depth: u32) -> Path {
        let (Edge::FallThrough(offset) | Edge::Branch(offset)) = edge else {
            return Path { edge, depth, ..Path::UNKNOWN };
        };
        let from = if let Ok(from) = self.find(offset, index) { from } else { 0 };
        let step = self.step(from);
        let is_jump = step.flags & (STOPS | BRANCHES) == STOPS | BRANCHES && step.depth == depth;
        let counts = match (edge, step.link) {
            (Edge::FallThrough(_), _) => Counts { offset, effect: step.effect },
            (_, U24::NONE) if is_jump => {
                let before = self.before(from);
                Counts { offset: self.offset(before), effect: self.step(before).effect }
            }
            _ => Counts {
                offset,
                effect: self.step(self.branch_to(index, depth, from)).branch_effect,
            },
        };
        Path { edge, depth, counts }
    }

    /// Which branch control took is not kept. This is the first step from `from` on that would
    /// bring it to the instruction at `index` with `depth` values.
    const fn branch_to(&self, index: usize, depth: u32, mut from: usize) -> usize {
        let (count, target, mut instruction) =
            (self.steps.len(), self.offset(index), self.step(from));
        while from < count {
            let step = &self.steps[from];
            if step.flags & CASE == 0 {
                instruction = step;
            }
            if step.flags & BRANCHES != 0
                && step.target == target
                && instruction.marks & REACHED != 0
            {
                let (pops, pushes) =
                    (step.branch_effect.pops as u64, step.branch_effect.pushes as u64);
                if instruction.depth as u64 + pushes == depth as u64 + pops {
                    break;
                }
            }
            from += 1;
        }
        from
    }

    /// The handler from which control first came to the instruction at `index`, if it did.
    pub(super) const fn handler_behind(&self, mut index: usize) -> Option<usize> {
        while let (1.., U24::NONE) = (index, self.step(index).link) {
            index -= 1;
        }
        let (mut listed, mut handler) = (0, None);
        while listed != index && listed < self.steps.len() {
            listed = self.steps[listed].link.get() as usize;
            if self.step(listed).marks & FROM_RAISE != 0 {
                handler = Some(listed);
            }
        }
        handler
    }
}

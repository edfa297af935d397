//! The facts for a message's notes: by which path execution reached an instruction, and from which
//! handler. They are read from the work list after an error, so code that verifies never pays.

use super::rows::Rows;
use super::state::Code;
use super::step::{BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, REACHED, Step, U24};
use crate::entry::stack_depth_at_handler;
use crate::error::code::{CodeCause, Edge, Origin, Path};
use crate::error::{Cause, Error};

impl Code<'_> {
    /// Fills in the paths of an error about stack depths.
    #[cold]
    pub(super) const fn describe_paths<const PACKED: bool>(
        &self,
        rows: &Rows<'_, PACKED>,
        error: &mut Error,
    ) {
        let Cause::Code(in_code) = &mut error.cause else { return };
        let (first, second) = match &mut in_code.cause {
            CodeCause::Disagreement(first, second) => (first, Some(second)),
            CodeCause::Underflow { path, .. } | CodeCause::PopsKeptValue { path, .. } => {
                (path, None)
            }
            _ => return,
        };
        let Ok(index) = self.find(in_code.offset, 0) else {
            return impossible!("an error about a path is not at an instruction");
        };
        first.edge = self.first_edge(index);
        let first_row = self.find_origin(rows, index, first);
        let Some(second) = second else { return };
        self.find_origin(rows, index, second);
        if let (Edge::Handler, Some(other), Some(row)) = (first.edge, first_row, error.entry()) {
            if other != row {
                *error = error.against(other);
            }
        }
    }

    /// The edge that gave the instruction at `index` its depth.
    const fn first_edge(&self, index: usize) -> Edge {
        let step = self.step(index);
        if step.flags & ENTRY_POINT != 0 {
            Edge::EntryPoint
        } else if index == 0 {
            Edge::Start
        } else if step.marks & FROM_RAISE != 0 {
            Edge::Handler
        } else if let U24::NONE = step.link {
            Edge::FallThrough(self.offset(self.before(index)))
        } else {
            Edge::Branch(self.offset(self.branch_to(self.offset(index), step.depth)))
        }
    }

    /// The steps do not record which branch was taken. This returns the first instruction that is
    /// reached and that branches to `target` with `depth` values.
    const fn branch_to(&self, target: u32, depth: u32) -> usize {
        let (count, mut index, mut instruction) = (self.steps.len(), 0, 0);
        while index < count {
            let Step { flags, branch_effect: effect, .. } = self.steps[index];
            if flags & CASE == 0 {
                instruction = index;
            }
            if flags & BRANCHES != 0 && self.steps[index].target == target {
                let from = self.step(instruction);
                if from.marks & REACHED != 0
                    && from.depth >= effect.pops as u32
                    && depth >= effect.pushes as u32
                    && from.depth - effect.pops as u32 == depth - effect.pushes as u32
                {
                    break;
                }
            }
            index += 1;
        }
        debug_assert!(index < count, "no branch leads to an instruction on the work list");
        instruction
    }

    /// Sets the origin of a path to the instruction at `index`, and returns the origin's row.
    const fn find_origin<const PACKED: bool>(
        &self,
        rows: &Rows<'_, PACKED>,
        index: usize,
        path: &mut Path,
    ) -> Option<usize> {
        let (handler, depth) = match (path.edge, path.origin) {
            (Edge::Handler, None) => (index, path.depth),
            (Edge::FallThrough(from) | Edge::Branch(from), _) => {
                let Ok(from) = self.find(from, index) else {
                    impossible!("an edge does not come from an instruction");
                    return None;
                };
                let handler = some!(self.handler_behind(from));
                (handler, self.step(handler).depth)
            }
            _ => return None,
        };
        let (target, receives) = (self.offset(handler), self.step(handler).receives);
        let mut cursor = rows.cursor();
        while let Some((id, row)) = rows.next_row(&mut cursor) {
            if row.target == target
                && stack_depth_at_handler(row.depth, row.lasti, receives) == depth as u64
                && !rows.is_pending(id)
            {
                path.origin = Some(Origin::of(&row, receives));
                return Some(id);
            }
        }
        impossible!("no row gives a handler the depth that it has");
        None
    }

    /// The handler from which execution first reached the instruction at `index`, if it did. That
    /// is the last handler before it on the work list, since all entry points come first.
    const fn handler_behind(&self, mut index: usize) -> Option<usize> {
        let (steps, count) = (&*self.steps, self.steps.len());
        while index > 0 && index < count && matches!(steps[index].link, U24::NONE) {
            index -= 1;
        }
        let (mut listed, mut handler) = (0, None);
        while listed < count {
            if steps[listed].marks & FROM_RAISE != 0 {
                handler = Some(listed);
            }
            if listed == index {
                break;
            }
            listed = steps[listed].link.get() as usize;
        }
        debug_assert!(listed < count, "the work list leads past the steps");
        handler
    }
}

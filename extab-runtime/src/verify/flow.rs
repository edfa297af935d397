//! Following control, and rules 2 and 3: depths agree, and nothing pops too much or runs off.

use super::code::{Code, find};
use super::step::{BRANCHES, CASE, ENTRY_POINT, FLAGS, LINK_SHIFT, REACHED, STOPS, Step};
use crate::entry::{Entry, handler_depth};
use crate::error::code::{Arrival, CodeCause, CodeError, Way};

/// A depth must fit both a step and the answer.
const MAX_DEPTH: u64 = if usize::BITS < u32::BITS { usize::MAX as u64 } else { u32::MAX as u64 };

impl Code<'_> {
    /// Makes the step at `index` an entry point, unless it already is one with another depth.
    pub const fn add_entry_point(&mut self, index: usize, depth: u32) -> Result<(), CodeError> {
        let step = &mut self.steps[index];
        if step.state & ENTRY_POINT == 0 {
            *step = step.entry_point(depth);
            self.entry_points += 1;
        } else if step.depth != depth {
            return Err(disagreement(self.steps, index, Arrival { way: Way::EntryPoint, depth }));
        }
        Ok(())
    }

    /// Follows control from offset 0, and from each entry point.
    pub const fn flow_from_entry_points(&mut self) -> Result<(), CodeError> {
        let (mut index, mut left) = (0, self.entry_points);
        while (index == 0 || left > 0) && index < self.steps.len() {
            let Step { state, depth, .. } = self.steps[index];
            if state & ENTRY_POINT != 0 {
                left -= 1;
                check!(self.flow(index, depth as u64, Way::EntryPoint));
            } else if index == 0 {
                check!(self.flow(index, 0, Way::Start));
            }
            index += 1;
        }
        Ok(())
    }

    /// Follows control from the handler of `row`, which is the step at `target`.
    pub const fn flow_from_handler(&mut self, row: &Entry, target: usize) -> Result<(), CodeError> {
        let needed = handler_depth(row.depth, row.lasti, 1);
        let Err(mut flaw) = self.flow(target, needed, Way::Handler) else { return Ok(()) };
        if let CodeCause::Disagreement(.., handler) | CodeCause::Underflow { handler, .. } =
            &mut flaw.cause
        {
            *handler = Some(*row);
        }
        Err(flaw)
    }

    /// Visits each step once. Branch targets wait in a list that runs through their links.
    const fn flow(&mut self, mut index: usize, depth: u64, way: Way) -> Result<(), CodeError> {
        let steps = &mut *self.steps;
        let count = steps.len();
        let (mut deepest, mut unreached) = (self.deepest, self.unreached);
        let mut waiting = 0;

        /// Whether this is the first time that control comes to the step.
        macro_rules! arrive {
            ($index:expr, $depth:expr, $way:expr, $blamed:expr) => {{
                let depth = $depth;
                if depth > MAX_DEPTH {
                    return Err(CodeCause::Overflow.at($blamed));
                }
                let (step, depth) = (&mut steps[$index], depth as u32);
                if step.state & (REACHED | ENTRY_POINT) != 0 && step.depth != depth {
                    return Err(disagreement(steps, $index, Arrival { way: $way, depth }));
                }
                let is_first = step.state & REACHED == 0;
                step.state |= REACHED;
                step.depth = depth;
                is_first
            }};
        }
        macro_rules! check_pops {
            ($pops:expr, $depth:expr, $offset:expr) => {
                if $pops > $depth {
                    let cause = CodeCause::Underflow { depth: $depth, pops: $pops, handler: None };
                    return Err(cause.at($offset));
                }
            };
        }

        if index >= count || !arrive!(index, depth, way, steps[index].place) {
            return Ok(());
        }
        while index < count {
            let Step { place: offset, pops, pushes, depth, state, .. } = steps[index];
            check_pops!(pops, depth, offset);
            if depth > deepest {
                deepest = depth;
            }
            // The instruction's own step, and then its cases.
            while index < count {
                let step = &mut steps[index];
                if step.state & BRANCHES != 0 {
                    step.state |= REACHED;
                    step.depth = depth;
                    let Step { target, branch_pops: pops, branch_pushes: pushes, .. } = *step;
                    check_pops!(pops, depth, offset);
                    let to = match find(steps, self.len, target, index) {
                        Ok(to) => to,
                        Err(position) => {
                            return Err(CodeCause::BadBranch { target, position }.at(offset));
                        }
                    };
                    let after = (depth - pops) as u64 + pushes as u64;
                    if to < count && arrive!(to, after, Way::Branch(offset), offset) {
                        steps[to].state |= waiting << LINK_SHIFT;
                        waiting = to as u32 + 1;
                    }
                }
                unreached -= 1;
                index += 1;
                if index < count && steps[index].state & CASE == 0 {
                    break;
                }
            }
            if state & STOPS == 0 {
                if index >= count {
                    return Err(CodeCause::RunsOff.at(offset));
                }
                let after = (depth - pops) as u64 + pushes as u64;
                if arrive!(index, after, Way::After(offset), offset) {
                    continue;
                }
            }
            index = if waiting == 0 { count } else { waiting as usize - 1 };
            if index < count {
                waiting = steps[index].state >> LINK_SHIFT;
                steps[index].state &= FLAGS;
            }
        }
        (self.deepest, self.unreached) = (deepest, unreached);
        Ok(())
    }
}

/// Steps do not record how they were reached, so this looks for a way that explains the depth.
#[cold]
const fn disagreement(steps: &[Step], index: usize, second: Arrival) -> CodeError {
    let Step { place: offset, depth, state, .. } =
        if index < steps.len() { steps[index] } else { Step::invalid() };
    let way = if state & ENTRY_POINT != 0 {
        Way::EntryPoint
    } else if index == 0 {
        Way::Start
    } else {
        way_in(steps, offset, depth)
    };
    CodeCause::Disagreement(Arrival { way, depth }, second, None).at(offset)
}

const fn way_in(mut steps: &[Step], offset: u32, depth: u32) -> Way {
    const fn gives(from: &Step, pops: u32, pushes: u32, depth: u32) -> bool {
        from.state & REACHED != 0 && from.depth as u64 + pushes as u64 == depth as u64 + pops as u64
    }
    let (mut way, mut before) = (Way::Handler, None);
    while let [step, rest @ ..] = steps {
        if step.place < offset && step.state & CASE == 0 {
            before = Some(step);
        }
        let branches_here = step.state & BRANCHES != 0 && step.target == offset;
        if branches_here && gives(step, step.branch_pops, step.branch_pushes, depth) {
            if let Way::Handler = way {
                way = Way::Branch(step.place);
            }
        }
        steps = rest;
    }
    match before {
        Some(step) if step.state & STOPS == 0 && gives(step, step.pops, step.pushes, depth) => {
            Way::After(step.place)
        }
        _ => way,
    }
}

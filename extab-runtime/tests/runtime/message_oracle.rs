//! Checks that a message about code has the right shape, and that what it says is true. It finds
//! every short path through the program, and looks for one that bears out each claim.

use std::collections::{BTreeMap, BTreeSet};

use extab_runtime::{Block, Entry, Error, ErrorKind};

use crate::code_oracle::{Op, lay_out};

/// A program, with its handlers in whichever form it gave them.
#[derive(Default)]
pub struct Program<'a> {
    pub ops: &'a [Op],
    /// The handlers whose depth is given.
    pub rows: &'a [Entry],
    /// Handlers that keep what is on the stack at `start`.
    pub inferred: &'a [Entry],
    pub blocks: &'a [Option<Block>],
}

/// The end of one path.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    at: u64,
    /// `None` once the path has popped too much.
    depth: Option<u64>,
    /// The last edge, as a message names it.
    edge: String,
    /// The handler's target, the values that it keeps, and `lasti`.
    origin: Option<(u64, u64, bool)>,
    /// The offsets of the open blocks' `Enter`s.
    open: Vec<u64>,
}

impl Program<'_> {
    fn states(&self, code: &BTreeMap<u32, &Op>) -> BTreeSet<State> {
        let root = |at: u32, depth, edge: &str, origin| State {
            at: at.into(),
            depth,
            edge: edge.into(),
            origin,
            open: vec![],
        };
        let handler = |target: u32, kept: Option<u64>, lasti: bool| {
            let given = u64::from(code.get(&target)?.receives) + u64::from(lasti);
            let origin = kept.map(|kept| (target.into(), kept, lasti));
            Some(root(target, kept.map(|kept| kept + given), "as a handler", origin))
        };
        let entries = code.iter().filter_map(|(&at, op)| match op.entry_point {
            Some(depth) => Some(root(at, Some(depth.into()), "as an entry point", None)),
            None => (at == 0).then(|| root(0, Some(0), "at the start", None)),
        });
        let given = self.rows.iter().filter(|row| row.start != row.end);
        let given = given.filter_map(|row| handler(row.target, Some(row.depth.into()), row.lasti));
        let mut front: BTreeSet<State> = entries.chain(given).collect();
        let mut all = front.clone();
        // The path that first reaches an instruction passes no instruction twice.
        for _ in 0..code.len() {
            let mut next = Vec::new();
            for state in &front {
                let at = state.at as u32;
                let Some(op) = code.get(&at) else { continue };
                let (less, mut open) =
                    (|n: u32| state.depth?.checked_sub(n.into()), state.open.clone());
                let inferred = self.inferred.iter().filter(|row| row.start == at);
                next.extend(inferred.filter_map(|row| handler(row.target, state.depth, row.lasti)));
                match self.blocks.get(code.range(..at).count()).copied().flatten() {
                    Some(Block::Enter { target, lasti }) => {
                        let kept = less(op.most_pops()).or(state.depth);
                        next.extend(
                            handler(target, kept, lasti)
                                .map(|it| State { open: open.clone(), ..it }),
                        );
                        open.push(state.at);
                    }
                    Some(Block::Leave(count)) => {
                        open.truncate(open.len().saturating_sub(count as usize))
                    }
                    None => {}
                }
                next.extend(op.successors(at).into_iter().map(|[to, pops, pushes]| State {
                    at: to.into(),
                    depth: less(pops).map(|depth| depth + u64::from(pushes)),
                    edge: format!("from {at}"),
                    origin: state.origin,
                    open: open.clone(),
                }));
            }
            front = next.into_iter().filter(|state| all.insert(state.clone())).collect();
        }
        all
    }

    pub fn check(&self, error: Error) {
        let message = format!("{error:#}");
        let lines: Vec<&str> = message.lines().collect();
        assert_eq!(lines[0], error.to_string());
        assert_eq!(
            format!("{error:?}"),
            format!("Error {{ kind: {:?}, message: \"{message}\" }}", error.kind())
        );
        assert!(!message.contains(['"', '\\']), "`Debug` escapes nothing: {message}");
        if error.kind() != ErrorKind::Verification {
            return;
        }
        let [headline, notes @ .., help] = &lines[..] else { panic!("no help: {message}") };
        let is_short = numbers(&message).iter().all(|&number| number < 1000);
        assert!(
            lines.len() <= 6 && (!is_short || lines.iter().all(|line| line.len() <= 120)),
            "{message}"
        );
        assert!(help.starts_with("  help: ") && message.len() < 800, "{message}");
        match lay_out(self.ops) {
            Some((code, _)) => {
                assert!(self.is_true(&code, error, headline, notes), "{message}\n{:?}", self.ops)
            }
            None => assert!(notes.is_empty(), "{message}"),
        }
    }

    fn is_true(
        &self,
        code: &BTreeMap<u32, &Op>,
        error: Error,
        headline: &str,
        notes: &[&str],
    ) -> bool {
        let (states, offset) = (self.states(code), u64::from(error.offset().unwrap()));
        let here = || states.iter().filter(|state| state.at == offset);
        let op = |at: u64| code[&(at as u32)];
        // Each depth that the headline gives, with its edge.
        let paths: Vec<(u64, &str)> = (headline.split(" with ").skip(1))
            .filter(|_| headline.contains("is reached with") || headline.contains("falls into"))
            .filter_map(|part| {
                let (_, edge) = part.split(',').next()?.split_once(" value")?;
                Some((numbers(part)[0], edge.trim_start_matches('s').trim()))
            })
            .collect();
        let is_on = |state: &State, (depth, edge): (u64, &str)| {
            state.depth == Some(depth) && state.edge == edge
        };
        let (mut edge, mut handler) = ("as a handler".to_owned(), 0);
        let is_note_true = |note: &&str| {
            let (note, n) = (note.strip_prefix("  note: ").unwrap(), numbers(note));
            if note.starts_with("the path through") {
                (edge, handler) = (format!("from {}", n[0]), n[1]);
                true // The next note says what that handler starts with, and both are checked there.
            } else if let Some((_, parts)) =
                note.split_once(" starts with ").filter(|_| note.contains("kept"))
            {
                if note.starts_with("the handler at") {
                    (edge, handler) = ("as a handler".into(), n[0]);
                }
                let (n, lasti) = (numbers(parts), parts.contains("`lasti`"));
                let receives = n.get(2).copied().unwrap_or(1);
                let fits = |state: &&State| {
                    let mut given = paths.iter().filter(|path| path.1 == edge).peekable();
                    state.edge == edge
                        && (given.peek().is_none() || given.any(|&path| is_on(state, path)))
                };
                (n[0], receives)
                    == (n[1] + u64::from(lasti) + receives, op(handler).receives.into())
                    && here().filter(fits).any(|state| state.origin == Some((handler, n[1], lasti)))
            } else if note.starts_with("it starts with") {
                here().any(|state| state.depth == Some(n[0]))
                    && n[1] == op(offset).most_pops().into()
            } else if let Some((subject, row)) = note.split_once(" is covered by ") {
                let raises = if subject.contains("always") {
                    op(offset).always_raises
                } else {
                    op(offset).raises
                };
                raises && self.covers(row, offset, here().collect())
            } else if note.contains("leads back to") {
                n[1] == offset && self.leads(code, n[0] as u32).contains(&(offset as u32))
            } else if note.contains("takes its depth from") {
                let is_unreached = |state: &State| {
                    state.at != n[0] || state.origin.is_some() || state.depth.is_none()
                };
                self.inferred.iter().any(|row| u64::from(row.start) == n[0])
                    && states.iter().all(is_unreached)
            } else if note.contains("differ only in `lasti`") {
                let entered = notes[..2].iter().map(|note| *numbers(note).last().unwrap() as u32);
                let blocks: Vec<_> =
                    entered.map(|at| self.blocks[code.range(..at).count()]).collect();
                matches!(blocks[..], [Some(Block::Enter { target, lasti }), other] if other == Some(Block::Enter { target, lasti: !lasti }))
            } else {
                let (edge, blocks) = note.split_once(", ").unwrap();
                here().filter(|state| state.edge == edge).any(|state| match numbers(blocks)[..] {
                    [] => state.open.is_empty(),
                    [entered] => state.open == [entered],
                    [count, entered] => {
                        (state.open.len(), state.open.last()) == (count as usize, Some(&entered))
                    }
                    _ => false,
                })
            }
        };
        notes.iter().all(is_note_true)
            && paths.iter().all(|&path| here().any(|state| is_on(state, path)))
    }

    /// Whether `row`, as a note names it, covers `offset`, where these paths end.
    fn covers(&self, row: &str, offset: u64, paths: Vec<&State>) -> bool {
        let named = numbers(row)[0];
        if row.starts_with("the block entered at") {
            paths.iter().any(|state| state.open.last() == Some(&named))
        } else if row.starts_with("the handler at") {
            self.rows.iter().chain(self.inferred).any(|it| u64::from(it.target) == named)
        } else {
            self.rows
                .iter()
                .any(|it| it.to_string() == row && (it.start..it.end).contains(&(offset as u32)))
        }
    }

    /// What can be reached from `start`, by edges and by raises.
    fn leads(&self, code: &BTreeMap<u32, &Op>, start: u32) -> BTreeSet<u32> {
        let entered = self.blocks.iter().filter_map(|block| match block {
            Some(Block::Enter { target, .. }) => Some(*target),
            _ => None,
        });
        let anywhere: Vec<u32> =
            self.inferred.iter().map(|row| row.target).chain(entered).collect();
        let (mut reached, mut work) = (BTreeSet::new(), vec![start]);
        while let Some(at) = work.pop() {
            if let (Some(op), true) = (code.get(&at), reached.insert(at)) {
                let covering = self.rows.iter().filter(|row| (row.start..row.end).contains(&at));
                let raises = covering.map(|row| row.target).chain(anywhere.iter().copied());
                work.extend(
                    op.successors(at)
                        .iter()
                        .map(|edge| edge[0])
                        .chain(raises.filter(|_| op.raises)),
                );
            }
        }
        reached
    }
}

fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

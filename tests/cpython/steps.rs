//! The output of `tools/dump_steps.py`, as steps. The benchmarks use this file too.
//!
//! All that is special about an instruction is read from the manual's two tables for CPython.

use std::collections::HashMap;
use std::sync::LazyLock;

use extab::{Block, Step};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Function {
    pub python: String,
    pub name: String,
    #[serde(rename = "hex", with = "hex")]
    pub table: Vec<u8>,
    pub stack_size: usize,
    pub instructions: Vec<Instruction>,
}

#[derive(Deserialize)]
pub struct Instruction {
    pub name: String,
    pub len: u32,
    effect: i32,
    #[serde(default)]
    target: Option<u32>,
    #[serde(default)]
    effect_of_jump: i32,
}

/// What the manual says about one instruction.
#[derive(Clone, Copy, Default)]
struct Special {
    stops: bool,
    never_raises: bool,
    always_raises: bool,
    has_no_branch: bool,
    effect: Option<i32>,
    /// Its pops, its pushes and the name of its `Block`, in Python 3.10.
    with_blocks: Option<(u32, u32, &'static str)>,
}

static SPECIAL: LazyLock<HashMap<&str, Special>> = LazyLock::new(|| {
    let (_, section) = include_str!("../../docs/steps.md").split_once("## CPython").unwrap();
    let mut all = HashMap::<_, Special>::new();
    for row in section.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        for name in cells[1].split('`').skip(1).step_by(2) {
            let special = all.entry(name).or_default();
            match (cells[2].parse(), cells[3].parse()) {
                (Ok(pops), Ok(pushes)) => {
                    let (block, _) = cells[4].split_once(',').unwrap_or((cells[4], ""));
                    special.with_blocks = Some((pops, pushes, block));
                }
                _ => cells[3].split(", ").for_each(|change| special.apply(change)),
            }
        }
    }
    all
});

impl Special {
    fn apply(&mut self, change: &str) {
        match change {
            "`stop`" => self.stops = true,
            "`never_raises`" => self.never_raises = true,
            "`always_raises`" => (self.always_raises, self.stops) = (true, true),
            "no branch" => self.has_no_branch = true,
            _ => {
                self.effect =
                    Some(change.trim_start_matches("a net effect of ").parse().expect(change))
            }
        }
    }
}

fn pops_and_pushes(net: i32) -> [u32; 2] {
    [net.min(0).unsigned_abs(), net.max(0).unsigned_abs()]
}

impl Instruction {
    fn special(&self) -> Special {
        SPECIAL.get(self.name.as_str()).copied().unwrap_or_default()
    }

    pub fn effect(&self) -> [u32; 2] {
        pops_and_pushes(self.special().effect.unwrap_or(self.effect))
    }

    pub fn branch(&self) -> Option<[u32; 3]> {
        let [pops, pushes] = pops_and_pushes(self.effect_of_jump);
        self.target.filter(|_| !self.special().has_no_branch).map(|target| [target, pops, pushes])
    }

    pub fn stops(&self) -> bool {
        self.special().stops
    }

    pub fn may_raise(&self) -> bool {
        !self.special().never_raises
    }

    pub fn is_reraise(&self) -> bool {
        self.special().always_raises
    }

    fn step(&self) -> Step {
        let [pops, pushes] = self.effect();
        let mut step = Step::new(self.len, pops, pushes);
        if let Some([target, pops, pushes]) = self.branch() {
            step = step.branch(target, pops, pushes);
        }
        if self.is_reraise() {
            step = step.always_raises();
        }
        if !self.may_raise() {
            step = step.never_raises();
        }
        if self.stops() { step.stop() } else { step }
    }

    /// For Python 3.10, whose handlers are given two exceptions of three values each.
    fn step_and_block(&self) -> (Step, Option<Block>) {
        let Some((pops, pushes, block)) = self.special().with_blocks else {
            return (self.step().receives(6), None);
        };
        let block = match block {
            "`Enter`" => Some(Block::Enter { target: self.target.unwrap(), lasti: false }),
            "`Leave(1)`" => Some(Block::Leave(1)),
            "none" => None,
            _ => panic!("the manual gives {} the block {block}", self.name),
        };
        (Step::new(self.len, pops, pushes).receives(6), block)
    }
}

impl Function {
    pub fn blocks(&self) -> Vec<(Step, Option<Block>)> {
        self.instructions.iter().map(Instruction::step_and_block).collect()
    }

    pub fn steps(&self) -> Vec<Step> {
        self.instructions.iter().map(Instruction::step).collect()
    }
}

pub fn parse(lines: &str) -> impl Iterator<Item = Function> {
    lines.lines().map(|line| serde_json::from_str(line).expect("a line of dump_steps.py"))
}

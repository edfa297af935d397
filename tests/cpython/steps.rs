//! The output of `tools/dump_steps.py`, as steps. The benchmarks use this file too.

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

const NEVER_GO_ON: [&str; 8] = [
    "JUMP_ABSOLUTE",
    "RETURN_VALUE",
    "RETURN_CONST",
    "RAISE_VARARGS",
    "RERAISE",
    "JUMP_FORWARD",
    "JUMP_BACKWARD",
    "JUMP_BACKWARD_NO_INTERRUPT",
];

fn pops_and_pushes(net: i32) -> [u32; 2] {
    [net.min(0).unsigned_abs(), net.max(0).unsigned_abs()]
}

impl Instruction {
    pub fn effect(&self) -> [u32; 2] {
        // The generator resumes here with the value that was sent, which only 3.13 counts.
        pops_and_pushes(if self.name == "RETURN_GENERATOR" { 1 } else { self.effect })
    }

    pub fn branch(&self) -> Option<[u32; 3]> {
        let [pops, pushes] = pops_and_pushes(self.effect_of_jump);
        Some([self.target?, pops, pushes])
    }

    pub fn stops(&self) -> bool {
        NEVER_GO_ON.contains(&self.name.as_str())
    }

    /// A `raise` is not marked as always raising, since a program may repeat one for ever.
    pub fn is_reraise(&self) -> bool {
        self.name == "RERAISE"
    }

    /// A return that may raise looks like a throw, which may leave its blocks open with no warning.
    pub fn marking_returns(&self, step: Step) -> Step {
        let is_return = matches!(self.name.as_str(), "RETURN_VALUE" | "RETURN_CONST");
        if is_return { step.never_raises() } else { step }
    }

    /// Every instruction is taken to be one that may raise.
    fn step(&self) -> Step {
        let [pops, pushes] = self.effect();
        let mut step = Step::new(self.len, pops, pushes);
        if let Some([target, pops, pushes]) = self.branch() {
            step = step.branch(target, pops, pushes);
        }
        if self.is_reraise() {
            step = step.always_raises();
        }
        if self.stops() { step.stop() } else { step }
    }

    /// For Python 3.10, whose handlers are given two exceptions of three values each.
    fn step_and_block(&self) -> (Step, Option<Block>) {
        let effect = |pops, pushes| Step::new(self.len, pops, pushes);
        let enter = self.target.map(|target| Block::Enter { target, lasti: false });
        let (step, block) = match self.name.as_str() {
            "SETUP_FINALLY" => (effect(0, 0), enter),
            "SETUP_WITH" => (effect(0, 1), enter),
            "SETUP_ASYNC_WITH" => (effect(1, 1), enter),
            "POP_BLOCK" => (effect(0, 0), Some(Block::Leave(1))),
            // It pops the value that starts the generator, which is there before offset 0.
            "GEN_START" => (effect(0, 0), None),
            _ => (self.step(), None),
        };
        (step.receives(6), block)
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

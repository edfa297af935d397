//! The output of `tools/dump_steps.py`, as steps. The benchmarks use this file too.

use extab::Step;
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
    name: String,
    pub len: u32,
    effect: i32,
    #[serde(default)]
    target: Option<u32>,
    #[serde(default)]
    effect_of_jump: i32,
}

const NEVER_GO_ON: [&str; 7] = [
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
}

impl Function {
    pub fn steps(&self) -> Vec<Step> {
        self.instructions.iter().map(Instruction::step).collect()
    }
}

pub fn parse(lines: &str) -> impl Iterator<Item = Function> {
    lines.lines().map(|line| serde_json::from_str(line).expect("a line of dump_steps.py"))
}

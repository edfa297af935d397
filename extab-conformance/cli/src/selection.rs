//! Which cases to run or to write.

use std::iter;

use clap::Args;
use extab_conformance::{Case, Language};

use crate::mistake::Mistake;

#[derive(Args, Clone)]
#[command(next_help_heading = "Cases")]
pub struct Selection {
    /// Take every way to nest up to N constructs. Each further one gives about 20 times as many cases
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub depth: u32,
    /// Take N random programs, which are larger
    #[arg(long, value_name = "N", default_value_t = 2000)]
    random: u64,
    /// Take N stateful programs, which have variables, and code at the top level
    #[arg(long, value_name = "N", default_value_t = 2000)]
    stateful: u64,
    /// Take only the case that has this name in a report. Put the name in single quotes
    #[arg(long, value_name = "NAME")]
    pub only: Option<String>,
}

impl Selection {
    pub fn cases(&self, language: &Language) -> Result<Box<dyn Iterator<Item = Case>>, Mistake> {
        if let Some(name) = &self.only {
            return Ok(Box::new(iter::once(case_named(name.trim(), language)?)));
        }
        // The two kinds take turns, so that a run which is stopped early has had some of each.
        let mut random = language.random_cases(0..self.random)?;
        let mut stateful = language.stateful_cases(0..self.stateful)?;
        let turns =
            (0..self.random.max(self.stateful)).flat_map(move |_| [random.next(), stateful.next()]);
        Ok(Box::new(language.cases(self.depth)?.chain(turns.flatten())))
    }

    /// This makes every nest, so it takes a while for a large depth.
    pub fn count(&self, language: &Language) -> Result<u64, Mistake> {
        if self.only.is_some() {
            return Ok(1);
        }
        let nests = language.cases(self.depth)?.count() as u64;
        Ok(nests.saturating_add(self.random).saturating_add(self.stateful))
    }
}

/// A name that has more than this many constructs is a mistake, or the search would take hours.
const DEEPEST: u32 = 5;

/// Names never change, so their words can say where to look.
fn case_named(name: &str, language: &Language) -> Result<Case, Mistake> {
    let is_it = |case: &Case| case.name() == name;
    let seed: Option<u64> = name.rsplit(' ').next().and_then(|last| last.parse().ok());
    let found = if let Some(seed) = seed {
        let seeds = seed..seed.saturating_add(1);
        language.random_cases(seeds.clone())?.chain(language.stateful_cases(seeds)?).find(is_it)
    } else {
        // Each construct of a nest comes after an " in ", as does the place of a throw and a second `main`.
        let count = |words: &str| name.matches(words).count() as u32;
        let depth = count(" in ").saturating_sub(count("a throw in ") + count(" in `main`"));
        let is_nest = name.starts_with('`') && depth <= DEEPEST;
        language.cases(if is_nest { depth } else { 0 })?.find(is_it)
    };
    found.ok_or_else(|| {
        Mistake::new(format!("the language has no case named {name:?}")).with_help(
            "copy the whole name from a report, and put it in single quotes, as in \
             --only '`break` in a loop' or --only 'random program 282'",
        )
    })
}

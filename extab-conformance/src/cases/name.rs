//! The name of a case, which gives its seed, or describes its nest from the inside out.
//!
//! Users list names to leave out known failures, so a case's name must never change.

use crate::cases::nest::{Layer, Nest};
use crate::cases::nest_program::ThrowSite;
use crate::language::construct::{Block, Construct, Spelling};

pub fn of_random_program(seed: u64) -> String {
    format!("random program {seed}")
}

pub fn of_stateful_program(seed: u64) -> String {
    format!("stateful program {seed}")
}

pub fn of_batch(cases: usize, first: &str) -> String {
    format!("a batch of {cases} cases that starts with {first}")
}

pub fn of_nest(nest: &Nest, throw_at: Option<ThrowSite>) -> String {
    let mut name = spelled(nest.ending);
    let mut separator = "";
    for (position, layer) in nest.layers.iter().enumerate().rev() {
        name.extend([separator, " in ", &block_of(layer)]);
        separator = "";
        if let Some(words) = throw_at.and_then(|site| site_in_layer(site, position)) {
            name.extend([", with a throw ", words]);
            separator = ",";
        }
    }
    if throw_at == Some(ThrowSite::AfterFunction) {
        name.push_str(", with a throw at the very end");
    }
    if nest.main.template > 0 {
        name.extend([", in ", &spelled(nest.main)]);
    }
    name
}

/// The words for a site, if it belongs to the layer at this position.
fn site_in_layer(site: ThrowSite, position: usize) -> Option<&'static str> {
    match site {
        ThrowSite::InCatch { layer } if layer == position => Some("in the `catch`"),
        ThrowSite::InFinally { layer } if layer == position => Some("in the `finally`"),
        ThrowSite::After { layer } if layer == position => Some("after that"),
        _ => None,
    }
}

fn block_of(layer: &Layer) -> String {
    let construct = spelled(layer.spelling);
    match (layer.block, layer.reached_by) {
        (Block::Body, _) if layer.spelling.construct.blocks().len() == 1 => construct,
        (Block::Body, _) => format!("the body of {construct}"),
        (Block::Catch, _) => format!("the `catch` of {construct}"),
        (Block::Finally, None) => format!("the `finally` of {construct}"),
        (Block::Finally, Some(exit)) => {
            format!("the `finally` of {construct} (reached by {})", word(exit))
        }
    }
}

/// The construct, with the number of its template unless that is the first.
fn spelled(Spelling { construct, template }: Spelling) -> String {
    if template == 0 {
        word(construct).into()
    } else {
        format!("{} #{}", word(construct), template + 1)
    }
}

pub fn word(construct: Construct) -> &'static str {
    match construct {
        Construct::Main => "`main`",
        Construct::Print => "`print`",
        Construct::Throw => "`throw`",
        Construct::TryCatch => "`try`-`catch`",
        Construct::TryFinally => "`try`-`finally`",
        Construct::TryCatchFinally => "`try`-`catch`-`finally`",
        Construct::Loop => "a loop",
        Construct::Break => "`break`",
        Construct::Continue => "`continue`",
        Construct::Call => "a call",
        Construct::Return => "`return`",
        Construct::Local => "the scope of a local",
        Construct::Resource => "the scope of a resource",
        _ => unreachable!("a nest has no variables"),
    }
}

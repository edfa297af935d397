//! The command `extab-conformance`, which runs the conformance suite on any compiler or VM.

#![forbid(unsafe_code)]

mod arguments;
mod doubts;
mod folder;
mod languages;
mod mistake;
mod output;
mod run;
mod selection;
mod watcher;

use std::process::ExitCode;

use clap::Parser;

use arguments::Action;
use folder::Folder;
use mistake::Mistake;

fn main() -> ExitCode {
    act(Action::parse()).unwrap_or_else(|mistake| {
        mistake.show();
        ExitCode::from(2)
    })
}

fn act(action: Action) -> Result<ExitCode, Mistake> {
    match action {
        Action::Run(options) => return run::run(&options),
        Action::Write { language, folder, selection } => {
            let loaded = languages::load(&language)?;
            let cases = selection.cases(&loaded.language)?;
            let count = Folder::new(&folder)?.write(cases, loaded.file_name.as_deref())?;
            let noun = if count == 1 { "case" } else { "cases" };
            output::print(&format!("Wrote {count} {noun} to {}.\n", folder.display()))?;
        }
        Action::Show { language: Some(language) } => {
            output::print(&languages::text_of(&language)?)?
        }
        Action::Show { language: None } => output::print(&(languages::names().join("\n") + "\n"))?,
    }
    Ok(ExitCode::SUCCESS)
}

//! Paths on the command line.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use super::terminal::note;
use crate::error::Result;
use crate::files::expand_home;

/// The parser of every flag and argument that is a path.
pub fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(expand)
}

fn expand(given: PathBuf) -> Result<PathBuf> {
    let expanded = expand_home(&given)?;
    // Earlier releases made a folder called ~, which may hold work.
    if expanded != given && given.exists() {
        let given = given.display();
        note(&format!("{given} is taken to be {}; for the one in this folder, write ./{given}", expanded.display()));
    }
    Ok(expanded)
}

#[cfg(test)]
mod tests {
    use std::any::TypeId;

    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Cli;

    #[test]
    fn every_path_of_every_command_may_begin_with_the_home_folder() {
        let cli = Cli::command();
        let arguments = cli.get_subcommands().chain([&cli]).flat_map(clap::Command::get_arguments);
        let paths =
            Vec::from_iter(arguments.filter(|found| found.get_value_parser().type_id() == TypeId::of::<PathBuf>()));
        assert!(paths.len() > 10);
        for argument in paths {
            let alone = clap::Arg::new("path").value_parser(argument.get_value_parser().clone());
            let matches = clap::Command::new("test").arg(alone).get_matches_from(["test", "~/x"]);
            assert_eq!(
                matches.get_one("path"),
                Some(&std::env::home_dir().unwrap().join("x")),
                "{}",
                argument.get_id()
            );
        }
    }
}

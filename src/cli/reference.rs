//! `guardbar completions` and `guardbar manual`: what shells and packages need, made from the flags themselves.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;
use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Outcome};
use crate::output::{Target, cannot_write};

pub fn completions(shell: Shell) -> anyhow::Result<Outcome> {
    // Written straight to a closed pipe, the generator would panic.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "guardbar", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Success)
}

pub fn manual(folder: &Path) -> anyhow::Result<Outcome> {
    fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    write_pages(&command, folder)?;
    Ok(Outcome::Success)
}

/// A page for the command, and one for each below it.
fn write_pages(command: &clap::Command, folder: &Path) -> anyhow::Result<()> {
    let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
    page.render(&mut text)?;
    Target::new(&folder.join(page.get_filename()), &[])?.write(text)?;
    let mut shown = command.get_subcommands().filter(|inner| !inner.is_hide_set());
    shown.try_for_each(|inner| write_pages(inner, folder))
}

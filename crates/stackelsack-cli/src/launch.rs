//! How to start this command line once more, as a batch does for its workers.

use std::ffi::OsString;
use std::process::Command;
use std::sync::OnceLock;

/// Gives the program, and the arguments that it needs before the command's own. Few commands ask for it.
type Launcher = Box<dyn Fn() -> Vec<OsString> + Send + Sync>;

static LINE: OnceLock<(Launcher, Vec<OsString>)> = OnceLock::new();

/// `arguments` start with the program's name.
pub fn remember(launcher: Launcher, arguments: Vec<OsString>) {
    _ = LINE.set((launcher, arguments));
}

/// `None` inside a program that has only called [`run`](crate::run).
pub fn again() -> Option<Command> {
    let (launcher, arguments) = LINE.get()?;
    let mut launcher = launcher().into_iter();
    let mut command = Command::new(launcher.next()?);
    command.args(launcher).args(arguments.iter().skip(1));
    Some(command)
}

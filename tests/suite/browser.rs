//! Opens a page in headless Chromium. `CHROMIUM` names the program if it is not on the path.

use std::process::Command;

use crate::support::run;

/// What a page has become once its scripts have had their time.
pub struct Page {
    /// The document, written back as HTML.
    pub dom: String,
    /// The messages of the console, which include what a Content-Security-Policy has blocked.
    pub console: Vec<String>,
}

pub fn open(url: &str) -> Page {
    let profile = tempfile::tempdir().unwrap();
    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    command.arg(format!("--user-data-dir={}", profile.path().display()));
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command.args(["--enable-logging=stderr", "--virtual-time-budget=10000", "--dump-dom", url]);
    let run = run(&mut command);
    assert_eq!(run.exit, 0, "{}", run.stderr);
    let console = run.stderr.lines().filter(|line| line.contains(":CONSOLE"));
    Page { dom: run.stdout, console: console.map(str::to_owned).collect() }
}

//! No command harms a file, whatever its `--output` names.

use std::fs;

use guardbar_codes::Symbology;

use crate::support::{Run, Sandbox};

/// Each command that writes a file, up to the file's name.
const WRITERS: [&[&str]; 8] = [
    &["history", "-o"],
    &["history", "--totals", "-o"],
    &["history", "--lists", "-o"],
    &["catalog", "export", "-o"],
    &["scan", "tea.png", "-o"],
    &["scan", "tea.png", "--report"],
    &["explain", "tea.png", "--html"],
    &["explain", "--worksheet"],
];

/// Two names that suit what `command` writes.
fn targets(command: &[&str]) -> [&'static str; 2] {
    if command.ends_with(&["-o"]) { ["kept.csv", "kept.xlsx"] } else { ["kept.html", "kept"] }
}

fn stocked() -> Sandbox {
    let sandbox = Sandbox::with_first_version();
    // The first use migrates the database, which then changes no more.
    sandbox.run(&["history"]);
    sandbox.barcode("tea.png", Symbology::Ean13, "8710400045533");
    sandbox
}

fn assert_refused(run: &Run, cause: &str) {
    assert!(run.status == Some(2) && run.stderr.contains(cause), "{run:?}");
}

#[test]
fn with_nothing_to_write_no_file_is_made_or_changed() {
    let sandbox = Sandbox::new();
    sandbox.write("empty/notes.txt", "no pictures here");
    let commands: [&[&str]; 5] = [
        &["catalog", "export", "-o"],
        &["history", "-o"],
        &["history", "--totals", "-o"],
        &["scan", "empty", "-o"],
        &["scan", "empty", "--report"],
    ];
    for command in commands {
        for name in targets(command) {
            sandbox.write(name, "code,price\n4011,0.30\n");
            let run = sandbox.run(&[command, &[name]].concat());
            assert!(run.status == Some(1) && run.stderr.contains("left as it is"), "{run:?}");
            assert_eq!(sandbox.read(name), "code,price\n4011,0.30\n");
        }
        sandbox.run(&[command, &["new.csv"]].concat());
        assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 3, "{command:?}");
        targets(command).iter().for_each(|name| fs::remove_file(sandbox.path(name)).unwrap());
    }
}

#[test]
fn a_mistyped_folder_costs_no_earlier_results() {
    let sandbox = Sandbox::new();
    for (flag, name) in [("-o", "out.csv"), ("-o", "out.xlsx"), ("--report", "out.html")] {
        sandbox.write(name, "earlier");
        assert_refused(&sandbox.run(&["scan", "phtoos", flag, name]), "no file or folder phtoos");
        assert_eq!(sandbox.read(name), "earlier");
    }
}

#[test]
fn a_web_page_never_replaces_a_table() {
    let sandbox = stocked();
    sandbox.write("prices.XLSX", "earlier");
    for command in
        [&["scan", "tea.png", "--report"][..], &["explain", "tea.png", "--html"], &["explain", "--worksheet"]]
    {
        assert_refused(&sandbox.run(&[command, &["prices.XLSX"]].concat()), "is a table");
        assert_eq!(sandbox.read("prices.XLSX"), "earlier");
    }
}

#[test]
fn guardbars_own_data_is_no_target() {
    let sandbox = stocked();
    for name in ["guardbar.db", "settings.toml", "guardbar.db-journal"] {
        let path = sandbox.data_file(name);
        let before = fs::read(&path).ok();
        for command in WRITERS {
            assert_refused(&sandbox.run(&[command, &[path.to_str().unwrap()]].concat()), "own data");
        }
        assert!(fs::read(&path).ok() == before, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_hides_neither_own_data_nor_an_input() {
    use std::os::unix::fs::symlink;
    let sandbox = stocked();
    symlink(sandbox.data_file("guardbar.db"), sandbox.path("soft.svg")).unwrap();
    fs::hard_link(sandbox.data_file("guardbar.db"), sandbox.path("hard.svg")).unwrap();
    symlink(sandbox.data_file(""), sandbox.path("folder")).unwrap();
    for name in ["soft.svg", "hard.svg", "folder/guardbar.db", "folder/shop-labels.toml"] {
        assert_refused(&sandbox.run(&["history", "-o", name]), "own data");
    }
    assert_refused(&sandbox.run(&["make", "1001", "-o", "soft.svg"]), "own data");

    sandbox.write("goods.csv", "96385074,Milk\n");
    symlink("goods.csv", sandbox.path("labels.pdf")).unwrap();
    assert_refused(&sandbox.run(&["make", "--list", "goods.csv", "-o", "labels.pdf"]), "also being read");
    let mut piped = sandbox.command(&["make", "--list", "-", "-o", "labels.pdf"]);
    piped.stdin(fs::File::open(sandbox.path("goods.csv")).unwrap());
    assert_refused(&piped.output().unwrap().into(), "also being read");
    assert_eq!(sandbox.read("goods.csv"), "96385074,Milk\n");
}

#[test]
fn a_scan_does_not_replace_what_it_reads() {
    let sandbox = stocked();
    sandbox.write("list.txt", "tea.png\nnotes.txt\n");
    sandbox.write("notes.txt", "mine");
    sandbox.write("in/broken.jpg", "half a download");
    for flag in ["--output", "--report"] {
        for name in ["list.txt", "./notes.txt"] {
            assert_refused(
                &sandbox.run(&["scan", "--files-from", "list.txt", flag, name]),
                "also being read",
            );
        }
        assert_refused(&sandbox.run(&["scan", "in", flag, "in/broken.jpg"]), "is a picture");
    }
    assert_refused(&sandbox.run(&["scan", "tea.png", "-o", "a", "--report", "./a"]), "a file each");
    assert_eq!(sandbox.read("notes.txt"), "mine");
}

/// The shell's limit on the size of a file stands in for a full disk.
#[cfg(unix)]
#[test]
fn on_a_full_disk_the_earlier_file_stays() {
    let sandbox = stocked();
    let make: &[&str] = &["make", "1001", "-o"];
    let cases = WRITERS.into_iter().flat_map(|command| targets(command).map(|name| (command, name)));
    for (command, name) in cases.chain([(make, "kept.pdf")]) {
        sandbox.write(name, "earlier");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_guardbar")]);
        shell.current_dir(sandbox.path(".")).env("GUARDBAR_DATA_DIR", sandbox.data_file(""));
        let run = Run::from(shell.args(command).arg(name).env_remove("RUST_BACKTRACE").output().unwrap());
        assert_refused(&run, "cannot write to");
        assert!(!run.stderr.contains("panicked"), "{run:?}");
        assert_eq!(sandbox.read(name), "earlier", "{command:?}");
    }
}

#[cfg(unix)]
#[test]
fn standard_output_can_be_named_as_a_file() {
    let sandbox = stocked();
    for command in WRITERS {
        let run = sandbox.run(&[command, &["/dev/stdout"]].concat());
        assert!(run.status == Some(0) && !run.stdout.is_empty(), "{run:?}");
    }
    sandbox.write("log.txt", "earlier\n");
    let log = fs::File::options().append(true).open(sandbox.path("log.txt")).unwrap();
    sandbox.command(&["scan", "--raw", "tea.png", "-o", "/dev/stdout"]).stdout(log).output().unwrap();
    assert_eq!(sandbox.read("log.txt"), "earlier\n8710400045533\n");
}

#[test]
fn a_dash_is_standard_output() {
    let sandbox = stocked();
    for writer in WRITERS.iter().filter(|writer| writer.ends_with(&["-o"])) {
        let printed = sandbox.run(&writer[..writer.len() - 1]).stdout;
        assert!(!printed.is_empty(), "{writer:?}");
        assert_eq!(sandbox.run(&[*writer, &["-"]].concat()).stdout, printed);
    }
    assert!(!sandbox.path("-").exists());
    assert_refused(&sandbox.run(&["scan", "tea.png", "-o", "-", "--resume"]), "in a file");
}

#[test]
fn plain_text_under_the_name_of_another_format_is_pointed_out() {
    let sandbox = stocked();
    for writer in WRITERS.iter().filter(|writer| writer.ends_with(&["-o"])) {
        for (name, is_misleading) in [("out.ODS", true), ("out.xlsx", false), ("out.txt", false)] {
            let run = sandbox.run(&[*writer, &[name]].concat());
            assert_eq!(
                (run.status, run.stderr.contains("gets plain text")),
                (Some(0), is_misleading),
                "{run:?}"
            );
        }
    }
}

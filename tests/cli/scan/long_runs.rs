//! Runs that are broken off, and runs that go on from there.

use std::fs;
use std::path::MAIN_SEPARATOR;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use super::*;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Starts a scan that writes the rows for `in`, then waits for a picture on standard input.
fn stalled_scan(sandbox: &Sandbox, output: &str, rows_file: &str) -> Child {
    let mut command = sandbox.command(&["scan", "in", "-", "-o", output]);
    let child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let start = Instant::now();
    while !fs::read_to_string(sandbox.path(rows_file)).is_ok_and(|rows| rows.contains("wall.png")) {
        assert!(start.elapsed() < PATIENCE, "no rows were written");
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_bytes_and_status() {
    let sandbox = pantry();
    two_codes().save(sandbox.path("in/pair, \u{e7}.png")).unwrap();
    sandbox.barcode("in/quoted.png", Symbology::Code128, "a\"\nb");
    sandbox.write("in/empty.jpg", "");
    for name in ["out.csv", "out.jsonl", "out.txt"] {
        sandbox.run(&["scan", "in", "-o", name]);
        let whole = fs::read(sandbox.path(name)).unwrap();
        let line_ends = (0..whole.len()).filter(|&index| whole[index] == b'\n');
        for length in line_ends.flat_map(|end| [end - 3, end + 1]) {
            sandbox.write(name, &whole[..length]);
            let run = sandbox.run(&["scan", "in", "-o", name, "--resume"]);
            assert_eq!(sandbox.read(name).as_bytes(), whole, "{name} cut at {length}: {run:?}");
            assert!(run.status == Some(2) && run.stderr.contains("4 read, 1 no code, 1 failed"), "{run:?}");
        }
    }
}

#[test]
fn a_killed_run_resumes_without_reading_again() {
    for (output, rows_file) in [("out.jsonl", "out.jsonl"), ("out.xlsx", "out.xlsx.partial")] {
        let sandbox = pantry();
        sandbox.barcode("last.png", Symbology::Ean13, MILK);
        let finish = |flags: &[&str]| {
            let mut command = sandbox.command(&["scan", "in", "-", "-o", output]);
            let run = command.args(flags).stdin(File::open(sandbox.path("last.png")).unwrap()).output();
            assert!(run.unwrap().status.success());
            fs::read(sandbox.path(output)).unwrap()
        };
        let unbroken = finish(&[]);
        fs::remove_file(sandbox.path(output)).unwrap();

        let mut child = stalled_scan(&sandbox, output, rows_file);
        child.kill().unwrap();
        child.wait().unwrap();
        sandbox.write("in/milk.jpg", "would fail if it were read again");
        assert!(finish(&["--resume"]) == unbroken, "{output}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_a_workbook_with_the_rows_so_far() {
    use calamine::Reader;
    let sandbox = pantry();
    let mut child = stalled_scan(&sandbox, "out.xlsx", "out.xlsx.partial");
    let _still_open = child.stdin.take();
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let mut workbook = calamine::open_workbook_auto(sandbox.path("out.xlsx")).unwrap();
    assert_eq!(workbook.worksheet_range_at(0).unwrap().unwrap().height(), 4);
    assert!(sandbox.path("out.xlsx.partial").exists());
}

#[test]
fn a_file_from_another_job_is_not_resumed_or_changed() {
    let sandbox = pantry();
    sandbox.run(&["scan", "in/milk.jpg", "-o", "other.csv"]);
    sandbox.write("prices.csv", "name,price\nmilk,1.09\n");
    sandbox.write("note.csv", "no line end");
    for name in ["other.csv", "prices.csv", "note.csv"] {
        let before = sandbox.read(name);
        let run = sandbox.run(&["scan", "in/tins", "-o", name, "--resume"]);
        assert!(run.status == Some(2) && run.stderr.contains("cannot resume"), "{run:?}");
        assert_eq!(sandbox.read(name), before);
    }
}

#[test]
fn the_rows_of_a_file_that_has_gone_are_kept() {
    for name in ["out.csv", "out.jsonl", "out.txt"] {
        let sandbox = pantry();
        sandbox.barcode("in/zest.png", Symbology::Ean13, MILK);
        sandbox.run(&["scan", "in", "-o", name]);
        let whole = sandbox.read(name);
        fs::remove_file(sandbox.path("in/zest.png")).unwrap();
        for paths in [&["in"][..], &["in", &format!("in{MAIN_SEPARATOR}zest.png")]] {
            assert_eq!(sandbox.run(&[&["scan", "-o", name, "--resume"], paths].concat()).status, Some(0));
            assert_eq!(sandbox.read(name), whole);
        }
    }
}

#[test]
fn a_finished_workbook_is_replaced_only_if_all_its_files_are_read_again() {
    let sandbox = pantry();
    sandbox.run(&["scan", &format!("in{MAIN_SEPARATOR}tins"), "-o", "out.xlsx"]);
    assert_eq!(sandbox.run(&["scan", "in", "-o", "out.xlsx", "--resume"]).status, Some(0));
    sandbox.write("prices.csv", format!("code,name\n{MILK},Milk\n"));
    sandbox.run(&["catalog", "import", "prices.csv"]);
    sandbox.run(&["catalog", "export", "-o", "prices.xlsx"]);
    for name in ["out.xlsx", "prices.xlsx"] {
        let before = fs::read(sandbox.path(name)).unwrap();
        let run = sandbox.run(&["scan", "in/tins", "-o", name, "--resume"]);
        assert!(run.status == Some(2) && run.stderr.contains("name another file"), "{run:?}");
        assert!(fs::read(sandbox.path(name)).unwrap() == before);
    }
}

#[test]
fn an_earlier_failure_is_pointed_out_and_counted_as_it_is_written() {
    let sandbox = pantry();
    sandbox.write("in/cut.png", "");
    sandbox.run(&["scan", "in", "-o", "out.csv"]);
    sandbox.barcode("in/cut.png", Symbology::Ean13, MILK);
    for flags in [&[][..], &["--report", "out.html"]] {
        let run = sandbox.run(&[&["scan", "in", "-o", "out.csv", "--resume"], flags].concat());
        assert!(run.status == Some(2) && run.stderr.contains("1 failed from the earlier run"), "{run:?}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = pantry();
    for format in ["text", "csv", "jsonl"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run =
            Run::from(sandbox.command(&["scan", "in", "--format", format]).stdout(writer).output().unwrap());
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let sandbox = pantry();
    let full = File::options().write(true).open("/dev/full").unwrap();
    let on_stdout = sandbox.command(&["scan", "in"]).stdout(full).output().unwrap().into();
    for run in [on_stdout, sandbox.run(&["scan", "in", "-o", "/dev/full"])] {
        assert!(run.status == Some(2) && run.stderr.contains("No space left"), "{run:?}");
    }
}

#[test]
fn a_second_run_into_the_same_file_is_refused() {
    for (output, rows_file) in [("out.jsonl", "out.jsonl"), ("out.xlsx", "out.xlsx.partial")] {
        let sandbox = pantry();
        let mut first = stalled_scan(&sandbox, output, rows_file);
        let rows = sandbox.read(rows_file);
        for flags in [&["--resume"][..], &[]] {
            let second = sandbox.run(&[&["scan", "in", "-o", output], flags].concat());
            assert!(second.status == Some(2) && second.stderr.contains("another run"), "{second:?}");
            assert_eq!(sandbox.read(rows_file), rows);
        }
        first.kill().unwrap();
        first.wait().unwrap();
    }
}

#[test]
fn a_killed_run_leaves_the_earlier_results_and_resumes_to_replace_them() {
    let sandbox = pantry();
    sandbox.write("out.jsonl", "earlier");
    let mut child = stalled_scan(&sandbox, "out.jsonl", "out.jsonl.partial");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.read("out.jsonl"), "earlier");
    assert_eq!(sandbox.run(&["scan", "in", "-o", "out.jsonl", "--resume"]).status, Some(0));
    assert_eq!(sandbox.read("out.jsonl").lines().count(), 3);
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 2);
}

#[test]
fn results_that_the_first_version_began_keep_their_columns() {
    let sandbox = pantry();
    let header = "file,symbology,text,gtin,addon,page,angle,confidence,status,error\n";
    sandbox.write("out.csv", header);
    assert_eq!(sandbox.run(&["scan", "in/wall.png", "-o", "out.csv", "--resume"]).status, Some(1));
    assert_eq!(sandbox.read("out.csv"), format!("{header}in/wall.png,,,,,,,,no code,\n"));
}

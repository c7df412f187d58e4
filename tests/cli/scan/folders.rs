//! Which files a folder gives, and in what order.

use super::*;

#[test]
fn a_folder_gives_its_pictures_in_order_for_any_number_of_threads() {
    let sandbox = pantry();
    for copy in ["in/ÜRÜN.JPG", "in/no extension", "in/.hidden.jpg", "in/.cache/a.jpg"] {
        std::fs::copy(sandbox.path("in/milk.jpg"), sandbox.path(copy)).unwrap();
    }
    sandbox.write("in/._milk.jpg", b"\0\x05\x16\x07");
    sandbox.write("in/notes.txt", "milk");
    sandbox.write("in/bill.pdf", "%PDF-1.4");
    for jobs in ["1", "5"] {
        let run = sandbox.run(&["scan", "--format", "jsonl", "--jobs", jobs, "in"]);
        assert_eq!(
            files(&run),
            ["in/milk.jpg", "in/no extension", "in/tins/soup.png", "in/wall.png", "in/ÜRÜN.JPG"]
        );
        assert!(run.stderr.contains("4 read, 1 no code, 0 failed, 5 skipped"), "{}", run.stderr);
    }
}

#[test]
fn a_list_may_be_parted_by_lines_or_by_nul() {
    let sandbox = pantry();
    for list in ["in/wall.png\r\n\r\nin/tins\r\n", "in/wall.png\0in/tins\0"] {
        sandbox.write("list", list);
        let run = sandbox.run(&["scan", "--format", "jsonl", "--files-from", "list"]);
        assert_eq!(files(&run), ["in/wall.png", "in/tins/soup.png"]);
    }
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_never_in_circles() {
    let sandbox = pantry();
    sandbox.barcode("elsewhere/tea.png", Symbology::Ean13, MILK);
    let links = [
        ("..", "in/tins/back"),
        ("..", "in/up"),
        ("self", "in/self"),
        ("../elsewhere", "in/z"),
        (".", "elsewhere/again"),
    ];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    let run = sandbox.run(&["scan", "--format", "jsonl", "in"]);
    assert_eq!(files(&run), ["in/milk.jpg", "in/tins/soup.png", "in/wall.png", "in/z/tea.png"]);
    assert_eq!(run.status, Some(0));
}

/// Other systems refuse such names.
#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_is_read_and_spelled_out() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = pantry();
    let name = std::ffi::OsStr::from_bytes(b"caf\xe9\x1b[2J.jpg");
    std::fs::rename(sandbox.path("in/milk.jpg"), sandbox.path("odd/x").with_file_name(name)).unwrap();
    assert_eq!(sandbox.run(&["scan", "odd"]).stdout, format!("odd/caf\\xe9\\x1b[2J.jpg\tEAN-13\t{MILK}\n"));
}

#[test]
fn a_folder_of_pdfs_says_how_to_read_them() {
    let sandbox = Sandbox::new();
    sandbox.write("letters/notes.txt", "no code");
    assert!(!sandbox.run(&["scan", "letters"]).stderr.contains("--include"));
    sandbox.run(&["make", "871040004553", "-o", "letters/tea.pdf"]);
    let run = sandbox.run(&["scan", "letters"]);
    assert!(run.status == Some(1) && run.stderr.contains("--include pdf"), "{run:?}");
    sandbox.run(&["make", "871040004553", "-o", "letters/tea.png"]);
    let run = sandbox.run(&["scan", "letters"]);
    assert!(run.status == Some(0) && run.stderr.contains("--include pdf"), "{run:?}");
}

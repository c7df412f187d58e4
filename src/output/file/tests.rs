use std::fs;
use std::path::{Path, PathBuf};

use super::*;

/// A folder with one file, `kept.csv`, that holds "old".
fn folder_with_file() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.csv");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn content(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn stream(path: &Path) -> anyhow::Result<Stream> {
    Ok(Stream::open(&Target::new(path, &[])?, Delivery::AsTheyAre)?.unwrap())
}

#[test]
fn a_draft_replaces_the_file_only_when_it_is_finished() {
    let (folder, path) = folder_with_file();
    let target = Target::new(&path, &[]).unwrap();
    let mut draft = target.begin().unwrap();
    draft.append(b"half").unwrap();
    drop(draft);
    assert_eq!(content(&path), "old");
    target.write("new").unwrap();
    assert_eq!((content(&path).as_str(), fs::read_dir(folder.path()).unwrap().count()), ("new", 1));
}

#[test]
fn a_file_that_is_open_for_reading_is_replaced_or_left_whole() {
    let (_folder, path) = folder_with_file();
    let _reader = fs::File::open(&path).unwrap();
    match Target::new(&path, &[]).unwrap().write("new") {
        Ok(()) => assert_eq!(content(&path), "new"),
        Err(error) => {
            assert!(cfg!(windows) && format!("{error:#}").contains("has it open"), "{error:#}");
            assert_eq!(content(&path), "old");
        }
    }
}

#[cfg(windows)]
#[test]
fn a_file_that_a_spreadsheet_holds_is_left_whole() {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    let (folder, path) = folder_with_file();
    let _held = fs::File::options().read(true).share_mode(FILE_SHARE_READ).open(&path).unwrap();
    let error = Target::new(&path, &[]).and_then(|target| target.write("new")).unwrap_err();
    assert!(format!("{error:#}").contains("another program has it open"), "{error:#}");
    assert_eq!((content(&path).as_str(), fs::read_dir(folder.path()).unwrap().count()), ("old", 1));
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_the_file_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = folder_with_file();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let link = folder.path().join("link.csv");
    symlink("kept.csv", &link).unwrap();
    Target::new(&link, &[]).unwrap().write("new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        (content(&path).as_str(), path.metadata().unwrap().permissions().mode() & 0o777),
        ("new", 0o640)
    );
}

#[test]
fn a_stream_spares_an_earlier_file_until_it_is_complete() {
    let (folder, path) = folder_with_file();
    stream(&path).unwrap().finish(true).unwrap();
    let mut broken = stream(&path).unwrap();
    broken.append(b"one\n").unwrap();
    broken.finish(false).unwrap();
    assert_eq!(content(&path), "old");

    let mut resumed = stream(&path).unwrap();
    assert_eq!(content(resumed.records_path()), "one\n");
    resumed.resume(4).unwrap();
    resumed.append(b"two\n").unwrap();
    resumed.finish(true).unwrap();
    assert_eq!((content(&path).as_str(), fs::read_dir(folder.path()).unwrap().count()), ("one\ntwo\n", 1));
}

#[test]
fn nothing_else_writes_where_a_stream_does() {
    let (_folder, path) = folder_with_file();
    let early = Target::new(&path, &[]).unwrap();
    let _first = stream(&path).unwrap();
    for error in [Target::new(&path, &[]).err(), Stream::open(&early, Delivery::AsTheyAre).err()] {
        assert!(format!("{:#}", error.unwrap()).contains("another run of Guardbar"));
    }
}

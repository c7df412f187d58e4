//! Running the binary in a private folder, and making pictures for it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use guardbar_codes::Symbology;
use guardbar_vision::simulate::Scene;
use image::GrayImage;

/// A working folder, with a data folder of its own.
pub struct Sandbox {
    work: tempfile::TempDir,
    data: tempfile::TempDir,
}

/// How a run of the binary ended.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self { work: tempfile::tempdir().unwrap(), data: tempfile::tempdir().unwrap() }
    }

    /// A sandbox with the data folder that version 0.1.0 wrote.
    pub fn with_first_version() -> Self {
        Self::with_stored("0.1.0")
    }

    /// Its data folder is a copy of one in `testdata/stored`.
    pub fn with_stored(name: &str) -> Self {
        let sandbox = Self::new();
        let stored = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("testdata/stored").join(name);
        for file in stored.read_dir().unwrap().map(Result::unwrap) {
            fs::write(sandbox.data.path().join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
        }
        sandbox
    }

    pub fn data_file(&self, name: &str) -> PathBuf {
        self.data.path().join(name)
    }

    /// The path of `name` in the working folder. The folders above it are made.
    pub fn path(&self, name: &str) -> PathBuf {
        let path = self.work.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    /// The binary, set to run in the working folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_guardbar"));
        command.args(arguments).current_dir(self.work.path()).env("GUARDBAR_DATA_DIR", self.data.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves a picture of a barcode, in the format that the name's extension gives.
    pub fn barcode(&self, name: &str, symbology: Symbology, text: &str) {
        picture(symbology, text).save(self.path(name)).unwrap();
    }
}

impl Run {
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

/// A sharp, upright barcode in the middle of a small picture.
pub fn picture(symbology: Symbology, text: &str) -> GrayImage {
    let symbol = guardbar_codes::encode(symbology, text).unwrap();
    let width = 3 * symbol.modules().len() as u32 + 120;
    Scene { size: (width, 240), ..Scene::default() }.render(&symbol)
}

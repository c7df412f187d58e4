//! Opens the database, checks it, and brings its schema up to date.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, anyhow, bail, ensure};
use jiff::Timestamp;
use rusqlite::{Connection, ErrorCode, Transaction, TransactionBehavior};

use super::rekey;
use crate::output::data_folder::{DATABASE, data_dir};

/// "GBar", which tells our file from any other SQLite database.
const APPLICATION_ID: i64 = 0x4742_6172;
/// The schema version is the number of these that have run. Add to the end; never edit one.
const MIGRATIONS: &[&str] = &[include_str!("migrations/1.sql"), include_str!("migrations/2.sql")];
/// The first schema whose keys follow the present rule.
const KEYS_SINCE: usize = 2;
/// Longer than another Guardbar holds the lock to import the largest catalogue.
pub const LOCK_PATIENCE: Duration = Duration::from_secs(10);
const DAMAGED: &str =
    "it is damaged, and was left untouched; restore a backup, or move it away to start afresh";

/// The scans, the lists and the catalogue. Several processes may have it open at once.
///
/// It keeps SQLite's default rollback journal. So the one file is a whole backup, and reading never
/// writes.
#[derive(Debug)]
pub struct Database {
    pub(super) connection: Connection,
    stand_in: Option<StandIn>,
    /// The time of the scans that are being stored, if that is not now.
    #[cfg(feature = "desktop")]
    pub(super) scan_time: Option<Timestamp>,
}

/// A migrated copy, to be read in place of an older file that cannot be written.
#[derive(Debug)]
struct StandIn {
    original: String,
    /// Why the original could not be migrated.
    cause: String,
    _copy: tempfile::TempPath,
}

impl Database {
    /// Opens the user's database, and makes it if there is none.
    pub fn open() -> anyhow::Result<Self> {
        Self::open_within(LOCK_PATIENCE)
    }

    /// The same, with this `patience` for each lock that another program holds.
    pub fn open_within(patience: Duration) -> anyhow::Result<Self> {
        let folder = data_dir()?;
        std::fs::create_dir_all(&folder).with_context(|| {
            format!("cannot make the data folder {}; set GUARDBAR_DATA_DIR to another", folder.display())
        })?;
        Self::open_file_within(&folder.join(DATABASE), patience)
    }

    /// Opens the user's database, or gives an empty one without making a file.
    pub fn open_to_read() -> anyhow::Result<Self> {
        let path = data_dir()?.join(DATABASE);
        if matches!(path.try_exists(), Ok(false)) { Self::in_memory() } else { Self::open_file(&path) }
    }

    pub fn open_file(path: &Path) -> anyhow::Result<Self> {
        Self::open_file_within(path, LOCK_PATIENCE)
    }

    pub fn open_file_within(path: &Path, patience: Duration) -> anyhow::Result<Self> {
        let open = || {
            let connection = Connection::open(path)?;
            connection.busy_timeout(patience)?;
            Self::prepare(connection, MIGRATIONS)
        };
        open().map_err(explain).with_context(|| format!("cannot use the database {}", path.display()))
    }

    /// An empty database that lasts as long as this value.
    pub fn in_memory() -> anyhow::Result<Self> {
        Self::prepare(Connection::open_in_memory()?, MIGRATIONS)
    }

    /// From now on it waits as long for a lock as one that was opened in the usual way.
    #[cfg(feature = "desktop")]
    pub fn with_usual_patience(self) -> anyhow::Result<Self> {
        self.connection.busy_timeout(LOCK_PATIENCE)?;
        Ok(self)
    }

    /// The folder of its file, if it has one.
    pub fn folder(&self) -> Option<&Path> {
        Path::new(self.connection.path()?).parent()
    }

    fn prepare(mut connection: Connection, migrations: &[&str]) -> anyhow::Result<Self> {
        // To commit is to remove the journal. Only EXTRA syncs the folder after that; without it, a
        // power cut can bring the journal back and undo a scan that was announced.
        connection.pragma_update(None, "synchronous", "EXTRA")?;
        // On macOS a plain sync stops at the drive's cache.
        connection.pragma_update(None, "fullfsync", true)?;
        let reading = connection.transaction()?;
        let version = checked_version(&reading, migrations.len())?;
        let verdict: String = reading.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        ensure!(verdict == "ok" && !is_cut_short(&reading)?, DAMAGED);
        drop(reading);
        if version < migrations.len()
            && let Err(error) = migrate(&mut connection, migrations)
        {
            let can_be_read = version > 0 && is_unwritable(&error);
            let error = explain(error);
            return can_be_read
                .then(|| Self::stand_in_for(&connection, migrations, error.to_string()).ok())
                .flatten()
                .ok_or(error);
        }
        connection.pragma_update(None, "foreign_keys", true)?;
        Ok(Self::new(connection, None))
    }

    fn new(connection: Connection, stand_in: Option<StandIn>) -> Self {
        Self {
            connection,
            stand_in,
            #[cfg(feature = "desktop")]
            scan_time: None,
        }
    }

    /// It refuses every write, as the original did, for this `cause`.
    fn stand_in_for(original: &Connection, migrations: &[&str], cause: String) -> anyhow::Result<Self> {
        let copy = tempfile::NamedTempFile::new()?.into_temp_path();
        original.execute("VACUUM INTO ?", [copy.to_str()])?;
        let mut connection = Connection::open(&copy)?;
        migrate(&mut connection, migrations)?;
        let original = original.path().unwrap_or_default().into();
        Ok(Self::new(connection, Some(StandIn { original, cause, _copy: copy })))
    }

    /// Does all of `work` or none of it. When this returns, the result is on the disk.
    pub(super) fn write<T>(
        &mut self,
        work: impl FnOnce(&Transaction<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let failure = |path: &str| format!("cannot write to the database {path}");
        if let Some(StandIn { original, cause, .. }) = &self.stand_in {
            return Err(anyhow!("{cause}").context(failure(original)));
        }
        let connection = &mut self.connection;
        let write = move || {
            let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            // A newer Guardbar may have migrated the file since we opened it.
            checked_version(&transaction, MIGRATIONS.len())?;
            let result = work(&transaction)?;
            transaction.commit()?;
            Ok(result)
        };
        write().map_err(explain).with_context(|| failure(self.connection.path().unwrap_or_default()))
    }

    /// An error in reading, with its cause and remedy.
    #[cfg(feature = "desktop")]
    pub fn cannot_read(&self, error: anyhow::Error) -> anyhow::Error {
        explain(error)
            .context(format!("cannot read the database {}", self.connection.path().unwrap_or_default()))
    }

    pub(super) fn execute(&mut self, statement: &str, values: impl rusqlite::Params) -> anyhow::Result<()> {
        self.write(|transaction| Ok(transaction.execute(statement, values).map(drop)?))
    }
}

/// SQLite reads the missing end of a last page as zeros, and its checks pass what that does to names and prices.
fn is_cut_short(connection: &Connection) -> anyhow::Result<bool> {
    let Some(path) = connection.path().filter(|path| !path.is_empty()) else { return Ok(false) };
    let query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
    let bytes: i64 = connection.query_row(query, [], |row| row.get(0))?;
    Ok(std::fs::metadata(path).is_ok_and(|file| file.len() < bytes as u64))
}

fn checked_version(connection: &Connection, newest: usize) -> anyhow::Result<usize> {
    let number = |query| connection.query_row(query, [], |row| row.get::<_, i64>(0));
    let version = usize::try_from(number("PRAGMA user_version")?).ok().context(DAMAGED)?;
    let is_new = version == 0 && number("SELECT count(*) FROM sqlite_schema")? == 0;
    if version > newest {
        bail!(
            "a newer Guardbar wrote it (schema {version}; this one knows {newest}), and it was left \
             untouched; update Guardbar"
        );
    }
    if !is_new && number("PRAGMA application_id")? != APPLICATION_ID {
        bail!("it belongs to another program, and was left untouched; move it away");
    }
    ensure!(is_new || version > 0, DAMAGED);
    Ok(version)
}

fn migrate(connection: &mut Connection, migrations: &[&str]) -> anyhow::Result<()> {
    // Else a migration that rebuilds a table would delete all that refers to it.
    connection.pragma_update(None, "foreign_keys", false)?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // Read again under the lock: another process may have come first.
    let version = checked_version(&transaction, migrations.len())?;
    for migration in &migrations[version..] {
        transaction.execute_batch(migration)?;
    }
    if version < KEYS_SINCE {
        rekey::run(&transaction)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", migrations.len() as i64)?;
    Ok(transaction.commit()?)
}

fn is_unwritable(error: &anyhow::Error) -> bool {
    let code = error.downcast_ref().and_then(rusqlite::Error::sqlite_error_code);
    matches!(
        code,
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied | ErrorCode::DiskFull)
    )
}

/// Puts SQLite's errors as a cause and a remedy.
fn explain(error: anyhow::Error) -> anyhow::Error {
    let failure = error.downcast_ref().and_then(rusqlite::Error::sqlite_error);
    if failure.is_some_and(|failure| failure.extended_code.get() == rusqlite::ffi::SQLITE_READONLY_DBMOVED) {
        return anyhow!("it was moved or replaced while it was open; try again");
    }
    match failure.map(|failure| failure.code) {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => anyhow!(DAMAGED),
        Some(ErrorCode::DatabaseBusy) => anyhow!("another program keeps it locked; close that program"),
        Some(ErrorCode::DiskFull) => anyhow!("the disk is full; make some room"),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            anyhow!(
                "it or its folder cannot be written to; mend that, or set GUARDBAR_DATA_DIR to another folder"
            )
        }
        _ => error,
    }
}

/// A time as it is stored.
pub(super) fn stamp(time: Timestamp) -> String {
    format!("{time:.3}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_lists(database: &Database) -> i64 {
        database.connection.query_row("SELECT count(*) FROM lists", [], |row| row.get(0)).unwrap()
    }

    #[test]
    fn a_migration_runs_once_and_a_failing_one_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(DATABASE);
        drop(Database::open_file(&path).unwrap());
        let open_with = |added: &[&str]| {
            Database::prepare(Connection::open(&path).unwrap(), &[MIGRATIONS, added].concat())
        };
        let adding = "INSERT INTO lists (name) VALUES ('made by a migration')";

        assert!(open_with(&[adding, "not SQL"]).is_err());
        assert_eq!(count_lists(&Database::open_file(&path).unwrap()), 0);
        assert_eq!(count_lists(&open_with(&[adding]).unwrap()), 1);
        assert_eq!(count_lists(&open_with(&[adding]).unwrap()), 1);
    }

    #[test]
    fn a_commit_waits_for_the_folder_and_the_drive() {
        const EXTRA: i64 = 3;
        let folder = tempfile::tempdir().unwrap();
        let connection = Database::open_file(&folder.path().join(DATABASE)).unwrap().connection;
        let setting = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i64>(0)).unwrap();
        assert_eq!((setting("synchronous"), setting("fullfsync")), (EXTRA, 1));
    }

    #[test]
    fn an_older_file_that_cannot_be_written_can_still_be_read() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/stored/0.1.0/guardbar.db");
        let connection =
            Connection::open_with_flags(path, rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY).unwrap();
        let mut database = Database::prepare(connection, MIGRATIONS).unwrap();
        assert_eq!(database.items("Pantry").unwrap().len(), 3);
        let error = format!("{:#}", database.execute("DELETE FROM lists", []).unwrap_err());
        assert!(error.contains("0.1.0") && error.contains("cannot be written to"), "{error}");
    }

    #[test]
    fn a_file_that_has_lost_its_end_or_its_version_is_damaged() {
        let file = tempfile::NamedTempFile::new().unwrap();
        drop(Database::open_file(file.path()).unwrap());
        let whole = std::fs::read(&file).unwrap();
        let refusal = || Database::open_file(file.path()).unwrap_err().root_cause().to_string();
        for lost in [1, 10, 1000] {
            std::fs::write(&file, &whole[..whole.len() - lost]).unwrap();
            assert_eq!(refusal(), DAMAGED, "{lost}");
        }
        std::fs::write(&file, whole).unwrap();
        Connection::open(&file).unwrap().pragma_update(None, "user_version", 0).unwrap();
        assert_eq!(refusal(), DAMAGED);
    }

    #[test]
    #[cfg_attr(windows, ignore = "an open file cannot be moved")]
    fn a_file_that_was_moved_is_not_taken_for_read_only() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(DATABASE);
        let mut database = Database::open_file(&path).unwrap();
        std::fs::rename(&path, path.with_extension("old")).unwrap();
        let error = database.execute("INSERT INTO lists (name) VALUES ('A')", []).unwrap_err();
        assert!(format!("{error:#}").contains("moved or replaced"), "{error:#}");
    }

    #[test]
    fn stops_writing_once_a_newer_version_has_migrated_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(DATABASE);
        let mut database = Database::open_file(&path).unwrap();
        Connection::open(&path).unwrap().pragma_update(None, "user_version", 99).unwrap();
        let error = database.write(|_| Ok(())).unwrap_err();
        assert!(format!("{error:#}").contains("a newer Guardbar wrote it"));
    }
}

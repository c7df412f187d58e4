//! The window's database. If that fails, work goes on in memory, and what was done can be saved later.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use jiff::Timestamp;

use super::packs::{Arrival, Mode};
use crate::store::{Code, Database, LOCK_PATIENCE, ListId, ScanId};

/// Another try at saving waits only this long for a lock. The window stands still meanwhile, and the try can be repeated.
const RETRY_PATIENCE: Duration = Duration::from_millis(700);

pub struct Ledger {
    open: Box<dyn Fn(Duration) -> anyhow::Result<Database>>,
    database: Database,
    /// Why `database` is only in memory, if it is.
    unsaved: Option<String>,
    /// The lists that were copied from the file, or `None` if it could not be read.
    copied: Option<HashMap<String, ListId>>,
    /// What was done in memory, oldest first.
    waiting: VecDeque<Waiting>,
    /// The ids in the file of scans that were first made in memory. Other programs may have taken theirs.
    saved_ids: HashMap<ScanId, ScanId>,
}

struct Waiting {
    time: Timestamp,
    /// The list that was open.
    list: String,
    change: Change,
}

enum Change {
    Scan { arrival: Arrival, code: Code, mode: Mode, id: Option<ScanId> },
    Other(Box<Write>),
}

type Write = dyn Fn(&mut Database, &str) -> anyhow::Result<()>;

impl Ledger {
    /// `open` gives the database, now and for each try at saving, with some patience for locks.
    pub fn new(open: impl Fn(Duration) -> anyhow::Result<Database> + 'static) -> Self {
        let database = open(LOCK_PATIENCE);
        Self {
            unsaved: database.as_ref().err().map(|error| format!("{error:#}")),
            database: database.unwrap_or_else(|_| in_memory()),
            open: Box::new(open),
            copied: None,
            waiting: VecDeque::new(),
            saved_ids: HashMap::new(),
        }
    }

    pub fn database(&self) -> &Database {
        &self.database
    }

    /// Why changes are not being saved, if they are not.
    pub fn unsaved(&self) -> Option<&str> {
        self.unsaved.as_deref()
    }

    /// Whether the file could not even be read, so that nothing of it is shown.
    pub fn hides_what_is_stored(&self) -> bool {
        self.unsaved.is_some() && self.copied.is_none()
    }

    /// How many changes are only in memory.
    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// As [`Arrival::store`].
    pub fn store_scan(&mut self, arrival: Arrival, list: &str, code: &Code, mode: Mode) -> Option<ScanId> {
        let id = self.write(|database| arrival.store(database, list, code, mode))?;
        self.keep(list, Change::Scan { arrival, code: code.clone(), mode, id });
        id
    }

    /// Makes a change that the user would miss. It is given the name of `list`, which may be another when it is saved.
    pub fn change<T>(
        &mut self,
        list: &str,
        change: impl Fn(&mut Database, &str) -> anyhow::Result<T> + 'static,
    ) -> Option<T> {
        let result = self.write(|database| change(database, list))?;
        self.keep(list, Change::Other(Box::new(move |database, list| change(database, list).map(drop))));
        Some(result)
    }

    /// Writes to the file or, should that fail, to a copy in memory from now on. It is not saved later.
    pub fn write<T>(&mut self, write: impl Fn(&mut Database) -> anyhow::Result<T>) -> Option<T> {
        let written = write(&mut self.database).or_else(|error| {
            self.fall_back(&error);
            write(&mut self.database)
        });
        written.ok()
    }

    fn keep(&mut self, list: &str, change: Change) {
        if self.unsaved.is_some() {
            self.waiting.push_back(Waiting { time: Timestamp::now(), list: list.into(), change });
        }
    }

    pub fn fall_back(&mut self, error: &anyhow::Error) {
        if self.unsaved.is_none() {
            let mut copy = in_memory();
            self.copied = copy.copy_from(&self.database).and_then(|()| ids_of_lists(&copy)).ok();
            // What cannot be read is still in the file, and scanning goes on without it.
            if self.copied.is_none() {
                copy = in_memory();
            }
            (self.database, self.unsaved) = (copy, Some(format!("{error:#}")));
        }
    }

    /// Opens the file anew and makes the waiting changes in it, on top of what others have written since.
    /// If all goes well, it is used again from then on.
    pub fn save_waiting(&mut self) {
        match (self.open)(RETRY_PATIENCE).and_then(|file| self.repeat_in(file)?.with_usual_patience()) {
            Ok(file) => (self.database, self.unsaved, self.saved_ids) = (file, None, HashMap::new()),
            Err(error) => self.unsaved = Some(format!("{error:#}")),
        }
    }

    /// The name in `file` of a list in memory, which another window may have renamed meanwhile.
    pub fn name_in(&self, file: &Database, list: &str) -> String {
        let copied = self.copied.as_ref().and_then(|lists| lists.get(&list.to_ascii_lowercase()));
        // A backup that was restored may number its lists otherwise, so the name goes first.
        let id = copied.filter(|_| matches!(file.find_list(list), Ok(None)));
        id.and_then(|&id| file.name_of_list(id).ok()?).unwrap_or_else(|| list.into())
    }

    fn repeat_in(&mut self, mut file: Database) -> anyhow::Result<Database> {
        while let Some(Waiting { time, list, change }) = self.waiting.front() {
            let list = self.name_in(&file, list);
            file.backdated(*time, |file| change.repeat(file, &list, &mut self.saved_ids))?;
            self.waiting.pop_front();
        }
        Ok(file)
    }
}

impl Change {
    fn repeat(
        &self,
        file: &mut Database,
        list: &str,
        saved_ids: &mut HashMap<ScanId, ScanId>,
    ) -> anyhow::Result<()> {
        match self {
            Self::Other(change) => change(file, list),
            Self::Scan { arrival, code, mode, id } => {
                let arrival = match *arrival {
                    Arrival::SamePack(Some(first)) => {
                        Arrival::SamePack(Some(*saved_ids.get(&first).unwrap_or(&first)))
                    }
                    other => other,
                };
                saved_ids.extend(id.zip(arrival.store(file, list, code, *mode)?));
                Ok(())
            }
        }
    }
}

/// By their names in lower case, as the database takes no notice of case.
fn ids_of_lists(database: &Database) -> anyhow::Result<HashMap<String, ListId>> {
    let mut ids = HashMap::new();
    for name in database.list_names()? {
        ids.extend(database.find_list(&name)?.map(|id| (name.to_ascii_lowercase(), id)));
    }
    Ok(ids)
}

pub(super) fn in_memory() -> Database {
    Database::in_memory().expect("an empty database needs nothing but memory")
}

#[cfg(test)]
mod tests {
    use guardbar_codes::Symbology;

    use super::*;
    use crate::shop::number;
    use crate::shop::packs::tests::detection;
    use crate::store::{ScanFilter, Source};

    #[test]
    fn another_try_has_less_patience_and_loses_nothing_to_a_lock() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (path, (note, patiences)) = (file.path().to_owned(), std::sync::mpsc::channel());
        let mut ledger = Ledger::new(move |patience| {
            note.send(patience)?;
            Database::open_file_within(&path, patience)
        });
        ledger.fall_back(&anyhow::anyhow!("a lock"));
        let code = number::scanned(&detection(Symbology::Ean8, "96385074"));
        ledger.store_scan(Arrival::NewPack, "A", &code, Mode::Add);
        let other = rusqlite::Connection::open(&file).unwrap();
        other.execute_batch("BEGIN IMMEDIATE").unwrap();
        ledger.save_waiting();
        assert!(ledger.waiting() == 1 && ledger.unsaved().is_some_and(|cause| cause.contains("locked")));
        drop(other);
        ledger.save_waiting();
        assert_eq!(Database::open_file(file.path()).unwrap().items("A").unwrap().len(), 1);
        assert_eq!(Vec::from_iter(patiences.try_iter()), [LOCK_PATIENCE, RETRY_PATIENCE, RETRY_PATIENCE]);
    }

    #[test]
    fn what_waited_is_saved_once_with_its_time_beside_the_work_of_others() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let path = file.path().to_owned();
        let mut ledger = Ledger::new(move |patience| Database::open_file_within(&path, patience));
        let run = |sql: &str| rusqlite::Connection::open(&file).unwrap().execute_batch(sql).unwrap();
        let refuse = |symbology: &str| {
            run(&format!(
                "DROP TRIGGER IF EXISTS refuse; CREATE TRIGGER refuse BEFORE INSERT ON scans
                 WHEN new.symbology = '{symbology}' BEGIN SELECT raise(FAIL, 'no room'); END"
            ));
        };
        let code = |symbology, text| number::scanned(&detection(symbology, text));
        let weighed = code(Symbology::DataMatrix, "\x1d01087104000455333922499");

        refuse("EAN-13");
        let first =
            ledger.store_scan(Arrival::NewPack, "A", &code(Symbology::Ean13, "8710400045533"), Mode::Add);
        ledger.store_scan(Arrival::SamePack(first), "A", &weighed, Mode::Add);
        std::thread::sleep(Duration::from_millis(2));
        let mut other = Database::open_file(file.path()).unwrap();
        other.add_scan("A", &code(Symbology::Ean8, "96385074"), Source::Camera).unwrap();

        for (refused, waiting) in [("EAN-13", 2), ("Data Matrix", 1), ("nothing", 0)] {
            refuse(refused);
            ledger.save_waiting();
            assert_eq!((ledger.waiting(), ledger.unsaved().is_some()), (waiting, waiting > 0));
        }
        let items = other.items("A").unwrap().into_iter().map(|item| (item.code.text, item.count));
        assert_eq!(Vec::from_iter(items), [("96385074".into(), 1), (weighed.text, 1)]);
        let mut times = Vec::new();
        let all = ScanFilter { list: None, since: None };
        let note = |scan: crate::store::Scan| {
            times.push(scan.time);
            Ok(())
        };
        other.each_scan(all, note).unwrap();
        assert!(times.len() == 3 && times[1].max(times[2]) < times[0], "{times:?}");
    }
}

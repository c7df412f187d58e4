//! What the Make view's form asks for, and the pages that come of it.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use guardbar_codes::{Family, Symbology};

use crate::make::{
    self, Barcode, Drawing, Format, Label, MATRIX_MODULE, MAX_LABELS, NOMINAL_MODULE, Paper, Request, Sheet,
    Style, list,
};
use crate::meaning::Link;
use crate::output::Target;

/// Keeps a file name well inside every system's limit.
const MAX_NAME_CHARACTERS: usize = 40;

#[derive(Debug, Clone, PartialEq)]
pub struct Form {
    pub is_sheet: bool,
    pub text: String,
    pub caption: String,
    /// Rows of a number and a caption.
    pub list: String,
    pub request: Request,
    /// Of the nominal size.
    pub percent: u16,
    pub digits: bool,
    pub paper: Paper,
    pub copies: usize,
    pub skip: usize,
    pub outlines: bool,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            is_sheet: false,
            text: String::new(),
            caption: String::new(),
            list: String::new(),
            request: Request::default(),
            percent: 100,
            digits: true,
            paper: Paper::of_locale(),
            copies: 1,
            skip: 0,
            outlines: false,
        }
    }
}

/// Pages that are ready to be saved.
pub struct Job {
    pub pages: Vec<Drawing>,
    pub description: String,
    /// Guesses that the user should check.
    pub notes: Vec<String>,
    /// The barcode, unless this is a sheet.
    pub symbol: Option<Barcode>,
}

impl Form {
    /// `None` while nothing has been typed.
    pub fn job(&self) -> Option<anyhow::Result<Job>> {
        let is_matrix = self.symbology().is_some_and(|symbology| symbology.family() == Family::Matrix);
        let usual = if is_matrix { MATRIX_MODULE } else { NOMINAL_MODULE };
        let module = (self.percent != 100).then(|| usual * f32::from(self.percent) / 100.0);
        let style = Style { module, digits: self.digits, ..Style::default() };
        match self.is_sheet {
            true => (!self.list.trim().is_empty()).then(|| self.sheets(&style)),
            false => (!self.text.trim().is_empty()).then(|| self.single(&style)),
        }
    }

    fn single(&self, style: &Style) -> anyhow::Result<Job> {
        let symbol = Request { symbology: self.symbology(), ..self.request }.symbol(self.text.trim())?;
        let page = Label { symbol: symbol.clone(), caption: self.caption.clone(), price: String::new() }
            .draw(style)?;
        Ok(Job { description: page.describe(), pages: vec![page], notes: Vec::new(), symbol: Some(symbol) })
    }

    fn sheets(&self, style: &Style) -> anyhow::Result<Job> {
        let list::Labels { labels, notes } =
            list::labels(&list::parse(&self.list)?, self.request, self.copies)?;
        let mut sheet = Sheet::new(self.paper);
        (sheet.skip, sheet.outlines) = (self.skip, self.outlines);
        let pages = sheet.pages(&labels, style)?;
        Ok(Job { description: Sheet::describe(labels.len(), pages.len()), pages, notes, symbol: None })
    }

    /// Puts the rows of a CSV file or a workbook in the list, where they can be corrected.
    pub fn open_list(&mut self, path: &Path) -> anyhow::Result<()> {
        let table = list::read(path, Default::default())?;
        ensure!(table.rows.len() <= MAX_LABELS, "it has over {MAX_LABELS} rows; split the list");
        let mut writer = csv::WriterBuilder::new().delimiter(b';').flexible(true).from_writer(Vec::new());
        for row in table.header.iter().map(|header| &header.row).chain(&table.rows) {
            writer.write_record(&row.cells)?;
        }
        self.list = String::from_utf8(writer.into_inner()?)?;
        Ok(())
    }

    /// The one that was chosen, or a QR Code for a link.
    pub fn symbology(&self) -> Option<Symbology> {
        let is_link = !self.is_sheet && Link::of(self.text.trim()).is_some();
        self.request.symbology.or(is_link.then_some(Symbology::QrCode))
    }

    /// Whether what was typed looks like GS1 fields.
    pub fn has_brackets(&self) -> bool {
        let typed = if self.is_sheet { &self.list } else { &self.text };
        typed.lines().any(|line| line.trim_start().starts_with('('))
    }
}

impl Job {
    /// Saves in `folder` under a name that is not yet taken, and gives the path.
    pub fn save(&self, folder: &Path, format: Format) -> anyhow::Result<PathBuf> {
        let plain = |character: char| if character.is_ascii_alphanumeric() { character } else { '-' };
        let name = self.symbol.as_ref().map_or("labels".into(), |symbol| {
            format!(
                "{}-{}",
                symbol.symbology().id(),
                symbol.text().chars().take(MAX_NAME_CHARACTERS).map(plain).collect::<String>()
            )
        });
        let mut path = folder.join(format!("{name}.{}", format.extension()));
        for copy in 2.. {
            if path.symlink_metadata().is_err() {
                break;
            }
            path = folder.join(format!("{name} ({copy}).{}", format.extension()));
        }
        make::save(&self.pages, &Target::new(&path, &[])?)?;
        Ok(path)
    }
}

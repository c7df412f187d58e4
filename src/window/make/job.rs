//! What the Make view's form asks for, and the pages that come of it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::ensure;
use guardbar_codes::{Content, Family, Symbology};

use crate::explain::{self, Link};
use crate::make::{
    self, Barcode, Drawing, Format, Label, Lettering, MATRIX_MODULE, MAX_LABELS, NOMINAL_MODULE, Paper,
    Request, Sheet, Style, list,
};
use crate::output::Target;
use crate::shop::stickers::Stickers;
use crate::tables::Hints;
use crate::tables::money::DecimalSign;
use crate::window::theme;

/// Keeps a file name well inside every system's limit.
const MAX_NAME_CHARACTERS: usize = 40;
/// GS1 keeps 952 for examples, and numbers that begin with 2 for a shop's own goods.
pub const EXAMPLE: &str = "9521234500018";
pub const EXAMPLE_LIST: &str = "Code;Name;Price;Copies
2000000000015;Honey;6.50;6
2000000000022;Plum jam;4.20;9
2000000000039;Pear juice;2.95;6";

/// Products of the catalogue or of a list, which a sheet is made of in place of typed rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Goods {
    pub title: String,
    pub labels: Rc<[Label]>,
    /// Of each label.
    pub counts: Vec<usize>,
    pub with_prices: bool,
    left_out: usize,
}

impl From<Stickers> for Goods {
    fn from(Stickers { title, labels, left_out }: Stickers) -> Self {
        let (labels, counts): (Vec<_>, _) = labels.into_iter().unzip();
        Self { title, labels: labels.into(), counts, with_prices: true, left_out }
    }
}

impl Goods {
    fn labels(&self) -> anyhow::Result<list::Labels> {
        let count: usize = self.counts.iter().sum();
        ensure!(count > 0, "there are no labels; give a product a count");
        ensure!(count <= MAX_LABELS, "that is over {MAX_LABELS} labels; lower the counts");
        let copies = self.labels.iter().zip(&self.counts).flat_map(|(label, &count)| {
            let price = if self.with_prices { label.price.clone() } else { String::new() };
            std::iter::repeat_n(Label { price, ..label.clone() }, count)
        });
        let note = format!("codes that cannot be drawn again were left out: {}", self.left_out);
        Ok(list::Labels {
            labels: copies.collect(),
            notes: Vec::from_iter((self.left_out > 0).then_some(note)),
        })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Form {
    pub is_sheet: bool,
    pub text: String,
    pub caption: String,
    /// Rows of a number and a caption.
    pub list: String,
    pub goods: Option<Goods>,
    /// For prices in the list that could be read either way.
    pub decimal: Option<DecimalSign>,
    /// A font file for what no installed font has.
    pub font: Option<PathBuf>,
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
            text: EXAMPLE.into(),
            caption: String::new(),
            list: EXAMPLE_LIST.into(),
            goods: None,
            decimal: None,
            font: None,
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
    /// Of a sheet.
    pub paper: Option<Paper>,
}

impl Form {
    /// `None` while nothing has been typed.
    pub fn job(&self) -> Option<anyhow::Result<Job>> {
        let typed = if self.is_sheet { &self.list } else { &self.text };
        (self.shown_goods().is_some() || !typed.trim().is_empty()).then(|| {
            let style = self.style()?;
            if self.is_sheet { self.sheets(&style) } else { self.single(&style) }
        })
    }

    pub fn shown_goods(&self) -> Option<&Goods> {
        self.goods.as_ref().filter(|_| self.is_sheet)
    }

    fn style(&self) -> anyhow::Result<Style> {
        let is_matrix = self.symbology().is_some_and(|symbology| symbology.family() == Family::Matrix);
        let usual = if is_matrix { MATRIX_MODULE } else { NOMINAL_MODULE };
        let module = (self.percent != 100).then(|| usual * f32::from(self.percent) / 100.0);
        let lettering = self.font.as_deref().map(Lettering::with_font).transpose()?.unwrap_or_default();
        Ok(Style { module, digits: self.digits, lettering, ..Style::default() })
    }

    fn single(&self, style: &Style) -> anyhow::Result<Job> {
        let (request, text) = (Request { symbology: self.symbology(), ..self.request }, self.text.trim());
        let symbol = request.symbol(text)?;
        let page = Label { symbol: symbol.clone(), caption: self.caption.clone(), price: String::new() }
            .draw(style)?;
        Ok(Job {
            description: page.describe(),
            pages: vec![page],
            notes: symbol.caution().map(String::from).into_iter().chain(request.doubt(text)).collect(),
            symbol: Some(symbol),
            paper: None,
        })
    }

    fn sheets(&self, style: &Style) -> anyhow::Result<Job> {
        let hints = Hints { decimal: self.decimal, encoding: None };
        let list::Labels { labels, notes } = match &self.goods {
            Some(goods) => goods.labels()?,
            None => list::labels(&list::parse(&self.list, hints)?, self.request, self.copies)?,
        };
        let mut sheet = Sheet::new(self.paper);
        (sheet.skip, sheet.outlines) = (self.skip, self.outlines);
        let pages = sheet.pages(&labels, style)?;
        Ok(Job {
            description: Sheet::describe(labels.len(), pages.len()),
            pages,
            notes,
            symbol: None,
            paper: Some(self.paper),
        })
    }

    /// Puts the rows of a CSV file or a workbook in the list, where they can be corrected.
    pub fn open_list(&mut self, path: &Path) -> anyhow::Result<()> {
        let table = list::read(path, Default::default())?;
        ensure!(table.rows.len() <= MAX_LABELS, "it has over {MAX_LABELS} rows; split the list");
        let mut writer = csv::WriterBuilder::new().delimiter(b';').flexible(true).from_writer(Vec::new());
        for row in table.header.iter().map(|header| &header.row).chain(&table.rows) {
            writer.write_record(&row.cells)?;
        }
        (self.list, self.decimal, self.goods) = (String::from_utf8(writer.into_inner()?)?, None, None);
        Ok(())
    }

    /// The one that was chosen, or a QR Code for a link or a card.
    pub fn symbology(&self) -> Option<Symbology> {
        let text = self.text.trim();
        let is_for_phones = !self.is_sheet && (explain::belongs_in_a_qr_code(text) || is_bare_link(text));
        self.request
            .symbology
            .or(is_for_phones.then_some(Symbology::QrCode))
            .filter(|_| self.shown_goods().is_none())
    }

    /// What will be done with the text of a single barcode.
    pub fn advice(&self) -> &'static str {
        let text = self.text.trim();
        let digits = text.trim_start_matches(|letter: char| "ISBNM".contains(letter.to_ascii_uppercase()));
        let is_number = digits.chars().all(|letter| letter.is_ascii_digit() || " -+Xx".contains(letter));
        match self.symbology() {
            _ if text.is_empty() => "Type a number, a link or a text.",
            _ if is_bare_link(text) => "Put https:// first, so that every phone opens it.",
            Some(Symbology::QrCode) if Link::of(text).is_some() => "A phone's camera can open this link.",
            _ if self.has_brackets() && !self.request.literal => "Numbers in brackets begin GS1 fields.",
            kind if is_number && kind.is_none_or(Symbology::is_retail) => "A missing check digit is added.",
            Some(Symbology::Itf) => "ITF holds digits in pairs.",
            _ => "A text is encoded as it is typed.",
        }
    }

    /// Whether anything can be printed beneath the code. Of a 2D code, only GS1 fields are.
    pub fn has_text_beneath(&self) -> bool {
        let matrix = self.symbology().filter(|symbology| symbology.family() == Family::Matrix);
        let has_fields = |symbology| {
            (self.has_brackets() && !self.request.literal)
                || Content::new(symbology, self.text.trim()).fields().is_some()
        };
        self.is_sheet || matrix.is_none_or(has_fields)
    }

    /// Whether what was typed looks like GS1 fields.
    pub fn has_brackets(&self) -> bool {
        let typed = if self.is_sheet { &self.list } else { &self.text };
        self.shown_goods().is_none() && typed.lines().any(|line| line.trim_start().starts_with('('))
    }
}

/// Whether it is a web address as people write one, without `https://`. Capitals suggest a part number.
fn is_bare_link(text: &str) -> bool {
    let site = text.split(['/', '?', '#']).next().unwrap_or_default();
    let is_ending = |ending: &str| ending.len() >= 2 && ending.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_site = site.to_ascii_lowercase().starts_with("www.")
        || site.rsplit_once('.').is_some_and(|(name, ending)| !name.is_empty() && is_ending(ending));
    is_site && Link::of(&format!("https://{text}")).is_some_and(|link| link.cautions.is_empty())
}

impl Job {
    /// Saves in `folder` under a name that is not yet taken, and gives the path.
    pub fn save(&self, folder: &Path, format: Format) -> anyhow::Result<PathBuf> {
        let plain = |character: char| if character.is_ascii_alphanumeric() { character } else { '-' };
        let name = self.symbol.as_ref().map_or("labels".into(), |symbol| {
            // A network's text has its password, which is not for a list of files.
            let card = explain::name_on_card(&Content::new(Symbology::QrCode, symbol.text()));
            let text = card.as_deref().unwrap_or(symbol.text());
            let text: String = text.chars().take(MAX_NAME_CHARACTERS).map(plain).collect();
            format!("{}-{text}", symbol.symbology().id())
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

/// An error, which is worded for the command line, as a sentence.
pub fn sentence(error: &anyhow::Error) -> String {
    theme::sentence(&format!("{error:#}."))
}

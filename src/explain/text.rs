//! An explanation as lines for a terminal of 80 columns.

use guardbar_codes::meaning::{CheckSum, Segment, bracketed};
use guardbar_codes::{Family, Symbology};

use super::bars::{BarPart, Bars};
use super::blocks::{WIDTH, drawing, grid_drawing};
use super::explanation::Explanation;
use super::grid::Decoded;
use super::wording::statements;
use crate::output::terminal_safe;

const INDENT: &str = "  ";

impl Explanation {
    pub fn to_text(&self, colour: bool) -> String {
        let meaning = &self.meaning;
        let mut blocks = vec![[vec![self.title()], wrapped(&meaning.summary, 0)].concat()];
        blocks.extend(self.bars.iter().map(|bars| drawing(bars, self.symbology, &self.text, colour)));
        if let Some(link) = &self.link {
            let cautions = link.cautions.iter().flat_map(|caution| wrapped(caution, 0));
            blocks.push([format!("It leads to {}", link.host)].into_iter().chain(cautions).collect());
        }
        blocks.extend(self.grid.iter().map(|grid| grid_drawing(grid, colour)));
        if let Some(read) = &self.read {
            let [x, y] = read.corners[0];
            let place = format!("It begins at pixel ({x}, {y}) and is turned {}° clockwise.", read.angle);
            blocks.push(section("How it was read", wrapped(&format!("{} {place}", read.account), 0)));
        }
        blocks.push(section("Parts", parts(&meaning.parts)));
        blocks.push(section("Meaning", labelled(&statements(meaning, &self.text))));
        blocks.push(section(
            "Notes",
            meaning.notes.iter().flat_map(|note| wrapped(&format!("- {note}"), 2)).collect(),
        ));
        blocks.extend(
            meaning
                .check
                .iter()
                .map(|check| section(&format!("Check digit {}", check.verdict()), sum(check))),
        );
        if let Some(bars) = &self.bars {
            blocks.push(section(&format!("Bars: {} modules", bars.modules.len()), self.breakdown(bars)));
        }
        if let Some(grid) = &self.grid {
            let title = format!("Grid: {} × {} modules", grid.columns, grid.rows);
            blocks.push(
                grid.decoded
                    .as_ref()
                    .map_or(vec![title.clone()], |decoded| section(&title, figures(decoded))),
            );
        }
        blocks.retain(|block| !block.is_empty());
        blocks.iter().map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n\n")
    }

    fn title(&self) -> String {
        let name = self.read_as;
        let addon = self.addon.as_ref().map(|addon| format!("+{addon}")).unwrap_or_default();
        let title = match &self.meaning.check {
            _ if self.gs1 && name != "SSCC" => format!("{name} {}", bracketed(&self.text)),
            _ if self.symbology.family() == Family::Matrix => format!("{name} {}", self.text),
            Some(check) => {
                // The sum of a UPC-E runs over its expansion.
                let right =
                    if self.symbology == Symbology::UpcE { self.text.clone() } else { check.number() };
                let payload = &right[..right.len() - 1];
                match check.given.map(CheckSum::character) {
                    None => format!("{name} {payload} lacks its check digit: it is {right}{addon}"),
                    Some(given) if !right.ends_with(given) => {
                        format!(
                            "{name} {payload}{given} fails its check: with these digits it is {right}{addon}"
                        )
                    }
                    Some(_) => format!("{name} {right}{addon}"),
                }
            }
            None => format!("{name} {}{addon}", self.text),
        };
        terminal_safe(&title).into_owned()
    }

    fn breakdown(&self, bars: &Bars) -> Vec<String> {
        let mut lines = if self.symbology.is_retail() { self.halves(bars) } else { Vec::new() };
        if lines.is_empty() || bars.parts.iter().any(|part| !part.measured.is_empty()) {
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(part_table(&bars.parts));
        }
        lines
    }

    /// The digits of a retail code, in the groups that its guards make.
    fn halves(&self, bars: &Bars) -> Vec<String> {
        let digits: Vec<&BarPart> = bars.parts.iter().filter(|part| !part.is_guard()).collect();
        let (main, addon) =
            digits.split_at(digits.len().saturating_sub(self.addon.as_ref().map_or(0, String::len)));
        let (left, right) = main.split_at(main.iter().take_while(|part| part.set != Some('R')).count());
        let sets: String = left.iter().filter_map(|part| part.set).collect();
        let mut rows = match self.symbology {
            Symbology::Ean13 => vec![(
                "Sets",
                format!("{sets}, picked by the first digit, {}, which has no bars", &self.text[..1]),
            )],
            Symbology::UpcE => {
                vec![("Sets", format!("{sets}, picked by the first and last digits, which have no bars"))]
            }
            _ => vec![("Sets", format!("{sets} on the left, and R on the right"))],
        };
        let guards =
            bars.parts.iter().filter(|part| part.is_guard()).take(if right.is_empty() { 2 } else { 3 });
        rows.push((
            "Guards",
            guards.map(|guard| format!("{} {}", guard.label, guard.modules)).collect::<Vec<_>>().join(", "),
        ));
        let first = if right.is_empty() { "Digits" } else { "Left half" };
        for (name, group) in [(first, left), ("Right half", right), ("Add-on", addon)] {
            if !group.is_empty() {
                let row = |cell: fn(&BarPart) -> String| {
                    group.iter().map(|part| format!("{:8}", cell(part))).collect()
                };
                rows.push((name, row(|part| part.modules.clone())));
                rows.push(("", row(|part| format!("{} in {}", part.label, part.set.unwrap_or_default()))));
            }
        }
        rows.into_iter().map(|(name, row)| format!("{name:12}{row}")).collect()
    }
}

fn figures(decoded: &Decoded) -> Vec<String> {
    let sentences =
        decoded.format().into_iter().chain([decoded.codewords(), decoded.mending(), decoded.modes()]);
    sentences.flat_map(|sentence| wrapped(&format!("{sentence}."), 2)).collect()
}

/// A title over indented lines, or nothing if there are none.
fn section(title: &str, lines: Vec<String>) -> Vec<String> {
    let title = (!lines.is_empty()).then(|| title.to_owned());
    title
        .into_iter()
        .chain(lines.iter().map(|line| format!("{INDENT}{line}").trim_end().to_owned()))
        .collect()
}

/// Text broken at spaces, with its later lines set in by `hang`.
fn wrapped(text: &str, hang: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in terminal_safe(text).split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => line.extend([" ", word]),
            Some(_) => lines.push(format!("{:hang$}{word}", "")),
            None => lines.push(word.into()),
        }
    }
    lines
}

fn labelled(rows: &[(String, String)]) -> Vec<String> {
    let width = rows.iter().map(|(label, _)| label.chars().count() + 2).max().unwrap_or(0);
    rows.iter().flat_map(|(label, value)| wrapped(&format!("{label:width$}{value}"), width)).collect()
}

fn parts(parts: &[Segment]) -> Vec<String> {
    let width = |part: &Segment| part.digits.len().max(part.name.len()) + 2;
    let digits: String = parts.iter().map(|part| format!("{:1$}", part.digits, width(part))).collect();
    let names = parts.iter().map(|part| format!("{:1$}", part.name, width(part))).collect();
    if parts.is_empty() { Vec::new() } else { vec![digits, names] }
}

fn sum(check: &CheckSum) -> Vec<String> {
    let row = |name: &str, numbers: Vec<u32>| {
        numbers.iter().fold(format!("{name:7}"), |row, number| format!("{row}{number:3}"))
    };
    let widened = |numbers: &[u8]| numbers.iter().copied().map(u32::from).collect();
    let table = [
        row("Digit", widened(&check.digits)),
        row("Weight", widened(&check.weights)),
        row("Product", check.products().collect()),
    ];
    table.into_iter().chain(check.steps()).collect()
}

fn part_table(parts: &[BarPart]) -> Vec<String> {
    let width = parts.iter().map(|part| part.modules.len()).fold("Modules".len(), usize::max);
    let line = |label: &str, set: &str, modules: &str, rest: &str| {
        format!("{label:10} {set:3} {modules:width$}  {rest}")
    };
    let is_measured = parts.iter().any(|part| !part.measured.is_empty());
    let rows = parts.iter().map(|part| {
        let label = if part.role == "check" { format!("check {}", part.label) } else { part.label.clone() };
        let measured: Vec<String> = part.measured.iter().map(|width| format!("{width:.1}")).collect();
        line(
            &terminal_safe(&label),
            &part.set.map(String::from).unwrap_or_default(),
            &part.modules,
            &measured.join(" "),
        )
    });
    let set = if parts.iter().any(|part| part.set.is_some()) { "Set" } else { "" };
    [line("Part", set, "Modules", if is_measured { "Widths measured" } else { "" })]
        .into_iter()
        .chain(rows)
        .collect()
}

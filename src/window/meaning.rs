//! What a scanned code holds and means: the gist, and on request all of it.

use eframe::egui::{Button, CollapsingHeader, Grid, Label, OpenUrl, RichText, Ui};
use guardbar_codes::Family;
use guardbar_codes::meaning::{CheckSum, Fact, Kind, Segment, bracketed};
use guardbar_vision::Detection;

use super::theme::{self, GAP, MARGIN};
use crate::explain::{self, Link, Meaning, Region};
use crate::output::terminal_safe;
use crate::shop::number;

/// The share of the width that the labels of the facts may take.
const LABEL_SHARE: f32 = 0.42;
/// Those of a card are single words.
const CARD_LABEL_SHARE: f32 = 0.27;
/// The longest text that fits the side panel in large type.
const MAX_LARGE_CHARACTERS: usize = 20;
/// Of binary data, enough to tell what kind it is.
const BYTES_SHOWN: usize = 64;

/// What the code holds, as its heading: a number, a name or a text.
pub fn heading(ui: &mut Ui, detection: &Detection) {
    let content = detection.content();
    let text = match (explain::link(&content), explain::binary_length(&content)) {
        _ if content.symbology.family() == Family::Matrix && content.item_gtin().is_some() => {
            number::listed(&number::scanned(detection))
        }
        _ if let Some(name) = explain::name_on_card(&content) => terminal_safe(&name).into_owned(),
        (Some(link), _) => link.host,
        (_, Some(length)) => {
            let shown = content.bytes.iter().flatten().take(BYTES_SHOWN).map(|byte| format!("{byte:02x} "));
            format!(
                "{length} bytes\n{}{}",
                shown.collect::<String>(),
                if length > BYTES_SHOWN { "…" } else { "" }
            )
        }
        _ if content.gs1 && content.sequence.is_none() => {
            terminal_safe(&bracketed(&content.text)).into_owned()
        }
        _ => {
            let addon = detection.addon.as_ref().map(|addon| format!(" {addon}")).unwrap_or_default();
            safe_lines(&content.text) + &addon
        }
    };
    let size = if text.chars().count() <= MAX_LARGE_CHARACTERS { 28.0 } else { 16.0 };
    ui.add(Label::new(RichText::new(text).monospace().size(size)).wrap());
}

fn safe_lines(text: &str) -> String {
    text.lines().map(terminal_safe).collect::<Vec<_>>().join("\n")
}

pub fn show(ui: &mut Ui, detection: &Detection, region: Option<&Region>) {
    let meaning = explain::of(detection, region);
    if explain::card_name(&meaning).is_some() {
        // The heading has the name.
        show_card(ui, &meaning.summary, &meaning.facts[1..], &detection.text);
    } else if meaning.kind != Kind::Link {
        show_meaning(ui, &meaning, &detection.text);
    }
    if let Some(link) = explain::link(&detection.content()) {
        show_link(ui, &link);
    }
}

/// The button names the site, and nothing is fetched before it is pressed.
fn show_link(ui: &mut Ui, link: &Link) {
    for &caution in &link.cautions {
        ui.colored_label(theme::palette(ui).warning, caution);
    }
    if ui.add(Button::new(format!("Open {}", link.host)).wrap()).clicked() {
        ui.ctx().open_url(OpenUrl::new_tab(&link.url));
    }
    ui.add(Label::new(RichText::new(&link.url).small().weak()).wrap());
}

/// The `facts` of a network or a contact, and on request the `text` that they were taken from.
fn show_card(ui: &mut Ui, summary: &str, facts: &[Fact], text: &str) {
    ui.label(summary);
    for Fact { key, label, value, .. } in facts {
        match *key {
            "password" => {
                row(ui, label, CARD_LABEL_SHARE, RichText::new(with_spaces_shown(value)).monospace());
                theme::copy_button(ui, "Copy the password", value);
            }
            "phone" | "email" => {
                row(ui, label, CARD_LABEL_SHARE, safe_lines(&value.replace("; ", "\n")).into())
            }
            _ => row(ui, label, CARD_LABEL_SHARE, terminal_safe(value).into_owned().into()),
        }
    }
    let title = RichText::new("The whole text").color(theme::palette(ui).muted);
    CollapsingHeader::new(title).id_salt("card").show_unindented(ui, |ui| {
        ui.add(Label::new(RichText::new(safe_lines(text)).monospace()).wrap());
    });
}

/// A password that is typed from the screen must show where it begins and ends.
fn with_spaces_shown(password: &str) -> String {
    let safe = terminal_safe(password);
    if safe.trim() == safe { safe.into() } else { format!("“{safe}”, without the quotation marks") }
}

/// `shown` is the code's own text, which is not given again among its spellings.
pub fn show_meaning(ui: &mut Ui, meaning: &Meaning, shown: &str) {
    if explain::card_name(meaning).is_some() {
        return show_card(ui, &meaning.summary, &meaning.facts, shown);
    }
    let mut rows = explain::statements(meaning, shown);
    // Fields are the gist themselves, and the summary only names them.
    if meaning.fields.is_empty() {
        ui.label(terminal_safe(&meaning.summary));
    }
    let fields: Vec<_> = rows.drain(..meaning.fields.len()).collect();
    statements(ui, &fields);
    if meaning.check.is_none() && meaning.fields.is_empty() && meaning.facts.is_empty() {
        return;
    }
    let verdict = meaning.check.as_ref().map(|check| format!("Check digit {} · ", check.verdict()));
    let title =
        RichText::new(format!("{}Details", verdict.unwrap_or_default())).color(theme::palette(ui).muted);
    CollapsingHeader::new(title).id_salt("meaning").show_unindented(ui, |ui| {
        parts(ui, &meaning.parts);
        statements(ui, &rows);
        if let Some(check) = &meaning.check {
            steps(ui, check);
        }
        ui.add_space(GAP / 2.0);
        for note in &meaning.notes {
            ui.label(RichText::new(terminal_safe(note)).small().weak());
        }
    });
}

/// The digits of each part over its name.
fn parts(ui: &mut Ui, parts: &[Segment]) {
    Grid::new("parts").spacing([MARGIN, 0.0]).min_col_width(0.0).min_row_height(0.0).show(ui, |ui| {
        for part in parts {
            ui.label(RichText::new(&part.digits).monospace().size(17.0));
        }
        ui.end_row();
        for part in parts {
            ui.label(RichText::new(part.name).small().weak());
        }
    });
    ui.add_space(GAP / 2.0);
}

fn statements(ui: &mut Ui, rows: &[(String, String)]) {
    for (label, value) in rows {
        row(ui, label, LABEL_SHARE, terminal_safe(value).into_owned().into());
    }
}

/// The label takes this `share` of the width.
fn row(ui: &mut Ui, label: &str, share: f32, value: RichText) {
    let label_width = share * ui.available_width();
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(label_width);
            ui.weak(label);
        });
        ui.add(Label::new(value).wrap());
    });
}

fn steps(ui: &mut Ui, check: &CheckSum) {
    ui.add_space(GAP / 2.0);
    theme::section(ui, "The check, step by step");
    ui.label(check.steps().join("\n"));
}

#[cfg(test)]
mod tests {
    use eframe::egui::OutputCommand;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use guardbar_codes::Symbology;
    use guardbar_codes::meaning::{Code, Regions};

    use super::*;
    use crate::shop::packs::tests::detection;

    #[test]
    fn the_gist_is_shown_at_once_and_the_rest_on_request() {
        let meaning =
            Meaning::of(Code::new(Symbology::Ean13, "2261458000983"), Regions::built_in().get("nl"));
        let mut harness = Harness::new_ui(|ui| show_meaning(ui, &meaning, "2261458000983"));
        harness.get_by_label("Shop label: item 6145, €0.98");
        assert!(harness.query_by_label("verifier").is_none());
        harness.get_by_label_contains("Check digit 3 is right").click();
        harness.run();
        harness.get_by_label("verifier");
        harness.get_by_label_contains("so the check digit is 3");
    }

    #[test]
    fn the_password_of_a_network_is_shown_and_copied_without_its_escapes() {
        let network = detection(Symbology::QrCode, r"WIFI:T:WPA;S:Home;P:one\;two;;");
        let mut harness = Harness::new_ui(|ui| {
            heading(ui, &network);
            show(ui, &network, None);
        });
        harness.get_by_label("Home");
        harness.get_by_label("one;two");
        assert!(harness.query_by_label(&network.text).is_none());
        harness.get_by_label("Copy the password").click();
        harness.step();
        assert_eq!(harness.output().platform_output.commands, [OutputCommand::CopyText("one;two".into())]);
        harness.get_by_label("The whole text").click();
        harness.run_steps(10);
        harness.get_by_label(&network.text);
    }

    #[test]
    fn only_a_web_link_can_be_opened_and_only_by_a_click_on_its_true_host() {
        let disguised = detection(Symbology::QrCode, "https://bank.example@evil.test/login");
        let mut harness = Harness::new_ui(|ui| show(ui, &disguised, None));
        assert_eq!(harness.output().platform_output.commands, []);
        harness.get_by_label("Open evil.test").click();
        harness.step();
        let opened = OutputCommand::OpenUrl(OpenUrl::new_tab("https://evil.test/login"));
        assert_eq!(harness.output().platform_output.commands, [opened]);

        let local = detection(Symbology::QrCode, "file:///etc/passwd");
        assert!(Harness::new_ui(|ui| show(ui, &local, None)).query_by_label_contains("Open").is_none());
    }
}

//! What stands in the picture's place when there is none: the cause, the remedy and other things to try.

use eframe::egui::{RichText, Ui};
use guardbar_capture::Trouble;

use crate::live::{Source, Status, Subject};
use crate::window::command::Command;
use crate::window::dropping::drop_or_paste;
use crate::window::stage::Stage;
use crate::window::theme;

pub fn show(ui: &mut Ui, stage: &Stage) -> Option<Command> {
    let is_camera = matches!(stage.subject(), Subject::Moving(Source::Camera(_)));
    let is_absent = matches!(stage.status(), Status::Trouble(Trouble::NoSuchCamera(_)));
    let (title, advice) = match stage.status() {
        // Its own remedy is a command.
        Status::Trouble(trouble) if is_absent => (
            theme::sentence(&trouble.to_string()),
            "Plug it in, or choose another.\nGuardbar keeps trying.".into(),
        ),
        Status::Trouble(trouble) => {
            (theme::sentence(&trouble.to_string()), format!("{}\nGuardbar keeps trying.", trouble.remedy()))
        }
        Status::Failed(why) => ("That cannot be opened".into(), why.clone()),
        _ => {
            ui.centered_and_justified(|ui| {
                ui.weak(if is_camera { "Starting the camera…" } else { "Reading…" })
            });
            return None;
        }
    };
    theme::empty_state(ui, &title, &advice, |ui| {
        let (label, source) = if is_camera {
            ("Play the demo", Source::Demo)
        } else {
            ("Use the camera", Source::Camera(None))
        };
        let look =
            theme::primary_button(ui, label).clicked().then_some(Command::Look(Subject::Moving(source)));
        let any = (is_absent && ui.button("Use any camera").clicked())
            .then_some(Command::Look(Subject::Moving(Source::Camera(None))));
        let open = ui.button("Open an image…").clicked().then_some(Command::AskForImages);
        ui.add_space(theme::GAP);
        ui.label(RichText::new(format!("You can also {} an image here.", drop_or_paste())).small().weak());
        look.or(any).or(open)
    })
}

//! Typing into `xev` on a display of the test's own. Xlib, not our code, says what the keys mean.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};

use x11rb::protocol::xproto::EventMask;

use super::*;

/// Long enough for the most loaded machine. A test that passes never waits for it.
const TIMEOUT: Duration = Duration::from_secs(60);

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Asked to end, and not killed, so that Xvfb removes its socket.
        let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
        let _ = self.0.wait();
    }
}

fn start(command: &mut Command) -> (Running, Receiver<String>) {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.unwrap_or_else(|_| panic!("{command:?} is missing; scripts/test installs it"));
    let (output, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
    thread::spawn(move || {
        output.split(b'\n').flatten().try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into()))
    });
    (Running(child), lines)
}

struct Desktop {
    typist: Typist,
    events: Receiver<String>,
    _processes: [Running; 2],
}

impl Desktop {
    fn new(layouts: &str) -> Self {
        let (xvfb, number) =
            start(Command::new("Xvfb").args(["-displayfd", "1", "-noreset", "-nolisten", "tcp"]));
        let display = format!(":{}", number.recv_timeout(TIMEOUT).unwrap());
        assert!(Command::new("setxkbmap").args(["-display", &display, layouts]).status().unwrap().success());
        let mut xev = Command::new("xev");
        xev.args(["-display", &display, "-root", "-event", "keyboard"]);
        let (xev, events) = start(xev.env("LC_ALL", "C.UTF-8").env_remove("XMODIFIERS"));
        let typist = Typist::connect(Some(&display)).unwrap();
        let (root, start) = (typist.server.setup().roots[0].root, Instant::now());
        let listeners =
            || typist.server.get_window_attributes(root).unwrap().reply().unwrap().all_event_masks;
        while !listeners().contains(EventMask::KEY_PRESS) {
            assert!(start.elapsed() < TIMEOUT, "xev does not listen");
            thread::sleep(Duration::from_millis(10));
        }
        Self { typist, events, _processes: [xev, xvfb] }
    }

    /// Waits until xev hears of changes to the layout. It asks for that at its first keystroke, and the
    /// request has left by the time that it takes in a later one.
    fn warm_up(&mut self) {
        for _ in 0..2 {
            assert_eq!(self.typed("1", Suffix::Tab), "1\t");
        }
    }

    fn set(&self, group: Group, caps_lock: bool) {
        let none = ModMask::from(0u16);
        self.typist.server.xkb_latch_lock_state(keyboard(), none, none, true, group, none, false, 0).unwrap();
        self.typist.set_caps_lock(caps_lock).unwrap();
    }

    /// The group that is active, and whether Caps Lock is on.
    fn state(&self) -> (Group, bool) {
        let state = self.typist.server.xkb_get_state(keyboard()).unwrap().reply().unwrap();
        (state.group, state.mods == ModMask::LOCK)
    }

    /// What arrives, up to Enter or Tab.
    fn typed(&mut self, text: &str, suffix: Suffix) -> String {
        self.typist.type_line(text, suffix).unwrap();
        let mut bytes = Vec::new();
        while !matches!(bytes.last(), Some(b'\r' | b'\t')) {
            // Such as: XmbLookupString gives 2 bytes: (c3 a9) "é"
            let line = self.events.recv_timeout(TIMEOUT).unwrap();
            if let Some(hex) = line.split(['(', ')']).nth(1).filter(|_| line.contains("XmbLookupString")) {
                bytes.extend(hex.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()));
            }
        }
        String::from_utf8(bytes).unwrap()
    }
}

#[test]
fn a_code_arrives_as_it_is_under_any_layout_and_with_caps_lock() {
    let text: String = (' '..='~').chain("8710400045533 éÉčİıß€日".chars()).collect();
    for layouts in ["us,fr", "us,cz", "us,tr"] {
        let mut desktop = Desktop::new(layouts);
        desktop.warm_up();
        for state in [(Group::M2, false), (Group::M2, true), (Group::M1, false), (Group::M1, true)] {
            desktop.set(state.0, state.1);
            assert_eq!(desktop.typed(&text, Suffix::Enter), format!("{text}\r"), "{layouts} {state:?}");
            assert_eq!(desktop.state(), state, "{layouts}");
            // Only now that all has been read, so that the outcome does not depend on xev's speed.
            desktop.typist.give_keys_back().unwrap();
        }
    }
}

#[test]
fn a_key_that_the_user_holds_changes_nothing() {
    let mut desktop = Desktop::new("us");
    for modifier in [Keysym::Shift_L, Keysym::Control_R] {
        let keys = Layout::read(&desktop.typist.server).unwrap().keys_for(modifier).unwrap();
        desktop.typist.send(KEY_PRESS_EVENT, keys[0]).unwrap();
        assert_eq!(desktop.typed("978aB", Suffix::Enter), "978aB\r");
    }
}

#[test]
fn a_programs_first_keystrokes_arrive_and_altgr_needs_no_spare_key() {
    let mut desktop = Desktop::new("us,fr");
    desktop.set(Group::M2, false);
    assert_eq!(desktop.typed("a#日b@茶", Suffix::Enter), "a#日b@茶\r");
    assert_eq!(desktop.typist.borrowed.len(), 2);
}

#[test]
fn spare_keys_are_used_again_when_they_run_out_and_are_given_back() {
    let mut desktop = Desktop::new("us,ru");
    desktop.warm_up();
    desktop.set(Group::M2, false);
    let spare = |desktop: &Desktop| Layout::read(&desktop.typist.server).unwrap().spare_keys().count();
    let before = spare(&desktop);
    for letter in ('a'..='z').chain('A'..='Z').take(before + 2) {
        assert_eq!(desktop.typed(&letter.to_string(), Suffix::Tab), format!("{letter}\t"));
    }
    assert_eq!(spare(&desktop), before - 2);
    desktop.typist.give_keys_back().unwrap();
    assert_eq!(spare(&desktop), before);
}

//! `history --look-up`, against a server of the test's own.

use std::fs;
use std::sync::mpsc::{self, Receiver};

use crate::support::Sandbox;

const LOOK_UP: [&str; 5] = ["history", "--totals", "--list", "Pantry", "--look-up"];

/// A sandbox whose service gives the same reply to all, and reports each request.
fn with_service(status: u16, body: &'static str) -> (Sandbox, Receiver<()>) {
    let (sandbox, server) = (Sandbox::with_first_version(), tiny_http::Server::http("127.0.0.1:0").unwrap());
    fs::write(sandbox.data_file("settings.toml"), format!("lookup_url = 'http://{}'", server.server_addr()))
        .unwrap();
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || {
        for request in server.incoming_requests() {
            let pause: tiny_http::Header = "Retry-After: 3600".parse().unwrap();
            sender.send(()).ok();
            request
                .respond(tiny_http::Response::from_string(body).with_status_code(status).with_header(pause))
                .ok();
        }
    });
    (sandbox, requests)
}

#[test]
fn a_busy_service_costs_only_names_and_the_next_run_leaves_it_alone() {
    let (sandbox, requests) = with_service(429, "");
    for _ in 0..2 {
        let run = sandbox.run(&LOOK_UP);
        assert_eq!((run.status, run.stdout.lines().count()), (Some(0), 3));
        assert!(run.stderr.contains("Open Food Facts is busy"), "{run:?}");
    }
    assert_eq!(requests.try_iter().count(), 1);
}

#[test]
fn names_are_shown_unescaped_whenever_they_were_stored() {
    let (sandbox, _) =
        with_service(200, r#"{"status": "success", "product": {"product_name": "M&amp;M 10&quot;"}}"#);
    assert!(sandbox.run(&LOOK_UP).stdout.contains("M&M 10\""));

    let database = rusqlite::Connection::open(sandbox.data_file("guardbar.db")).unwrap();
    database.execute("UPDATE looked_up SET name = 'Tortillas 10&quot;'", []).unwrap();
    assert!(sandbox.run(&LOOK_UP[..4]).stdout.contains("Tortillas 10\""));
}

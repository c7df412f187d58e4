use std::io::Read;
use std::sync::mpsc;

use super::*;

const GTIN: &str = "00042100005264";

/// Settings that point at a loopback server, which gives one reply and reports the request.
pub fn serve(status: u16, body: &str) -> (Settings, mpsc::Receiver<String>) {
    serve_in_turn(&[(status, "Retry-After: 90", body)])
}

/// Likewise, with several replies: each a status, a header and a body.
fn serve_in_turn(replies: &[(u16, &str, &str)]) -> (Settings, mpsc::Receiver<String>) {
    let server = tiny_http::Server::http("127.0.0.1:0").unwrap();
    let settings =
        Settings { lookup_url: format!("http://{}/", server.server_addr()), ..Settings::default() };
    let reply = |&(status, header, body): &(u16, &str, &str)| {
        let header: tiny_http::Header = header.parse().unwrap();
        tiny_http::Response::from_string(body).with_status_code(status).with_header(header)
    };
    let (replies, (sender, requests)) = (Vec::from_iter(replies.iter().map(reply)), mpsc::channel());
    std::thread::spawn(move || {
        for reply in replies {
            let request = server.recv().unwrap();
            let agent = request.headers().iter().find(|header| header.field.equiv("User-Agent")).unwrap();
            sender.send(format!("{} {}", request.url(), agent.value)).ok();
            request.respond(reply).ok();
        }
    });
    (settings, requests)
}

fn ask(settings: &Settings) -> Answer {
    Client::new(settings, &Database::in_memory().unwrap()).ask(GTIN)
}

#[test]
fn asks_by_the_long_number_and_says_who_is_asking() {
    let body = r#"{"code": "0042100005264", "status": "success_with_warnings",
        "product": {"product_name": "Oat\u001b\n flakes", "brands": "Mill, Big Co", "quantity": "500 g"}}"#;
    let (settings, requests) = serve(200, body);
    assert_eq!(ask(&settings), Ok(Some("Mill Oat flakes, 500 g".into())));
    let request = requests.recv().unwrap();
    assert!(request.starts_with("/api/v3/product/0042100005264.json?product_type=all&fields="), "{request}");
    assert!(request.contains(" Guardbar/"), "{request}");
}

#[test]
fn every_other_reply_is_a_calm_outcome() {
    let busy = Err(Setback::Busy(Duration::from_secs(90)));
    let endless = format!(r#"{{"status": 0, "padding": "{}"}}"#, "x".repeat(MAX_REPLY_BYTES as usize));
    for (status, body, expected) in [
        (404, r#"{"status": "failure", "result": {"id": "product_not_found"}}"#, Ok(None)),
        (404, r#"{"status": 0}"#, Ok(None)),
        (200, r#"{"status": 0, "status_verbose": "no code or invalid code"}"#, Ok(None)),
        (200, r#"{"status": 1, "product": {"product_name": 7}}"#, Ok(None)),
        (429, "<html>", busy.clone()),
        (503, "<html>", busy),
        (200, "<html>Sign in to this network", Err(Setback::Nonsense)),
        (404, "<html>", Err(Setback::Nonsense)),
        (302, "", Err(Setback::Nonsense)),
        (200, "[]", Err(Setback::Nonsense)),
        (200, r#"{"status": 1, "code": "1", "product": {"product_name": "Tea"}}"#, Err(Setback::Nonsense)),
        (200, &endless, Err(Setback::Nonsense)),
    ] {
        assert_eq!(ask(&serve(status, body).0), expected, "{status} {body:.60}");
    }
}

#[test]
fn a_redirect_is_followed_but_not_to_another_server_or_for_ever() {
    let moved = (302, "Location: /beauty", "");
    let shampoo = r#"{"status": "success", "product": {"product_name": "Shampoo"}}"#;
    let (settings, requests) = serve_in_turn(&[moved, (200, "Age: 0", shampoo)]);
    assert_eq!(ask(&settings), Ok(Some("Shampoo".into())));
    assert!(requests.iter().nth(1).unwrap().starts_with("/beauty "));

    let (stranger, requests) = serve(200, shampoo);
    let elsewhere = format!("Location: {}", stranger.lookup_url);
    assert_eq!(ask(&serve_in_turn(&[(302, &elsewhere, "")]).0), Err(Setback::Nonsense));
    assert!(requests.try_recv().is_err());

    let (settings, requests) = serve_in_turn(&[moved; 5]);
    assert_eq!(ask(&settings), Err(Setback::Nonsense));
    assert_eq!(requests.try_iter().count(), 3);
}

#[test]
fn a_server_that_hangs_up_is_offline_with_and_without_encryption() {
    // The first byte of a request, and that of a TLS handshake.
    for (scheme, expected) in [("http", b'G'), ("https", 0x16)] {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let lookup_url = format!("{scheme}://{}", listener.local_addr().unwrap());
        let server = std::thread::spawn(move || {
            let mut first = [0];
            listener.accept().unwrap().0.read_exact(&mut first).unwrap();
            first
        });
        assert_eq!(ask(&Settings { lookup_url, ..Settings::default() }), Err(Setback::Offline));
        assert_eq!(server.join().unwrap(), [expected]);
    }
}

#[test]
fn in_store_numbers_are_not_public() {
    assert!(is_public(GTIN) && is_public("08710400045533") && is_public("00000096385074"));
    assert!(!is_public("02261458000983") && !is_public("00212345901234") && !is_public("00000020123451"));
}

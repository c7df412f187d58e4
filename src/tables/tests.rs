use super::*;

const WANTED: &[&[&str]] = &[CODE_HEADERS, NAME_HEADERS];

/// Each row as "number: code = name".
fn lines(bytes: &[u8]) -> Vec<String> {
    let table = parse(bytes, WANTED, None).unwrap();
    let cell = |row, column| table.cell(row, column).unwrap();
    table.rows.iter().map(|row| format!("{}: {} = {}", row.number, cell(row, 0), cell(row, 1))).collect()
}

#[test]
fn finds_the_separator_and_the_header() {
    for text in [
        "Prices, week 3\n\nNAME;Bar code\n;\nTea, green;96385074\n",
        "sep=,\r\nBarcode\r\nEAN/UPC,Product name\r\n\r\n=\"96385074\",\"Tea, green\"\r\n",
        "\r\r code \t Name (short)\r\r'96385074\t Tea, green\u{a0}",
        "\n\n\n\n96385074;Tea, green",
    ] {
        assert_eq!(lines(text.as_bytes()), ["5: 96385074 = Tea, green"], "{text:?}");
    }
}

#[test]
fn finds_the_encoding() {
    let text = "code,name\n1,Crème brûlée\n";
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        assert_eq!(lines(&bytes), ["2: 1 = Crème brûlée"]);
    }
}

#[test]
fn an_open_quote_does_not_swallow_rows() {
    let error = parse(b"code,name\n1,\"Tea\n2,Milk\n", WANTED, None).unwrap_err();
    assert_eq!(error.to_string(), "row 2: a quotation mark is opened and never closed");
}

#[test]
fn reads_the_sheet_with_the_header_whatever_lies_in_its_far_corner() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "Read me first").unwrap();
    let sheet = workbook.add_worksheet();
    sheet.write_row(2, 1, ["GTIN", "Name"]).unwrap();
    sheet.write_row(4, 1, [8_710_400_045_533.0, 1.1 + 2.2]).unwrap();
    sheet.write(1_048_575, 16_383, "stray").unwrap();
    assert_eq!(lines(&workbook.save_to_buffer().unwrap()), ["5: 8710400045533 = 3.3"]);
}

#[test]
fn knows_a_ruined_number() {
    assert!(["8.71E+12", "8,7104E+12", "9E+12", "8.71e12"].into_iter().all(is_ruined_number));
    assert!(!["12E34", "8710400045533", "E+1", "TEA"].into_iter().any(is_ruined_number));
}

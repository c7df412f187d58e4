use super::*;

const WANTED: &[&[&str]] = &[CODE_HEADERS, NAME_HEADERS];

/// Each row as "number: code = name".
fn lines(bytes: &[u8]) -> Vec<String> {
    let table = parse(bytes, WANTED, Hints::default()).unwrap();
    let cell = |row, column| table.cell(row, column).unwrap();
    table.rows.iter().map(|row| format!("{}: {} = {}", row.number, cell(row, 0), cell(row, 1))).collect()
}

#[test]
fn finds_the_separator_and_the_header() {
    for text in [
        "Prices, week 3\n\nNAME;Bar code\n;\nTea, green;96385074\n",
        "sep=,\r\nBarcode\r\nEAN/UPC,Product name\r\n\r\n=\"96385074\",\"Tea, green\"\r\n",
        "\r\r code \t Name (short)\r\r'96385074\t Tea, green\u{a0}",
        "\n\n\n\n96385074;\x1b[32mTea, green\x1b[0m",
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
    let error = parse(b"code,name\n1,\"Tea\n2,Milk\n", WANTED, Hints::default()).unwrap_err();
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
fn a_cell_with_two_decimals_is_read_as_it_is_shown() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, (number, format)) in (0..).zip([(1.3915, "0.00"), (1.005, "#,##0.00 €"), (1.3915, "0.000")]) {
        let format = rust_xlsxwriter::Format::new().set_num_format(format);
        sheet.write(row, 0, "A1").unwrap().write_with_format(row, 1, number, &format).unwrap();
    }
    assert_eq!(
        lines(&workbook.save_to_buffer().unwrap()),
        ["1: A1 = 1.39", "2: A1 = 1.01", "3: A1 = 1.3915"]
    );
}

#[test]
fn an_ods_gives_its_values_without_comments_and_with_repeats() {
    let content = r#"<office:spreadsheet><table:table table:name="A &amp; B">
        <table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>
        <table:table-row table:number-rows-repeated="2">
          <table:table-cell office:value="8710400045533"><text:p>8.71E+12</text:p></table:table-cell>
          <table:table-cell>
            <office:annotation><text:p>Ask Ann</text:p></office:annotation>
            <text:p>M&amp;M<text:s text:c="2"/><text:span>caf&#233;</text:span></text:p>
          </table:table-cell>
        </table:table-row>
        <table:table-row>
          <table:table-cell table:number-columns-repeated="2" office:value="1.3915"><text:p>1,39 €</text:p></table:table-cell>
        </table:table-row></table:table></office:spreadsheet>"#;
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, content.as_bytes()).unwrap();
    let expected = ["3: 8710400045533 = M&M  café", "4: 8710400045533 = M&M  café", "5: 1.39 = 1.39"];
    assert_eq!(lines(archive.finish().unwrap().get_ref()), expected);
}

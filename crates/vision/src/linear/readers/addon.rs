//! The 2- and 5-digit add-ons of EAN and UPC.

use guardbar_codes::ean::{addon_parity, spell};

use super::ean::{self, ANY_SET};
use super::walk::Walk;
use super::walk::{QuietZone, Table};
use crate::Reason;

/// The standard's 5 modules, less a margin. The border is no excuse: two digits of five are no add-on.
const QUIET_ZONE: QuietZone = QuietZone { usual: 4.0, at_border: 3.0 };
/// Five digits are the most, so they may end at the border.
const FINAL_QUIET_ZONE: QuietZone = QuietZone { usual: 2.0, at_border: 0.0 };

/// Reads an add-on that begins at the walk's first bar.
pub(crate) fn read(walk: &mut Walk<'_>) -> Result<String, Reason> {
    walk.modular(4.0, &const { Table::<3, 4>::new(&[[1, 1, 2]]) })?.name("start");
    ean::digits(walk, 1, &ANY_SET)?;
    for count in 2..=5 {
        let [space, bar] = walk.peek()?;
        if ((space + bar) / walk.module - 2.0).abs() > 0.75 {
            return Err(Reason::Guard);
        }
        walk.at += 2;
        ean::digits(walk, 1, &ANY_SET)?;
        if count == 2 && walk.quiet_ahead(0, QUIET_ZONE).is_ok() {
            break;
        }
    }
    walk.quiet_ahead(0, FINAL_QUIET_ZONE)?;
    let shapes = walk.shapes();
    let digits: Vec<u8> = shapes.iter().map(|shape| shape % 10).collect();
    if addon_parity(&digits) != ean::parity(&shapes) {
        return Err(Reason::Parity);
    }
    Ok(spell(&digits))
}

//! The family of 2D codes: find → lay the grid → read the modules.
//!
//! The [`texture`] says where a symbol can be. Each symbology has its own way to find it there and lay a
//! [`lattice`] over it. From there on they share the way: an [`attempt`] reads the modules, and the [`search`] reports it.

mod algebra;
mod attempt;
mod bend;
mod bitmap;
mod budget;
mod datamatrix;
mod deblur;
mod enlarged;
mod follow;
mod hints;
mod lattice;
mod modules;
mod qr;
mod search;
mod sheet;
mod texture;
mod view;

use bitmap::{Bitmap, BitmapBuffers};
use search::Search;
use texture::Texture;

use crate::Symbology;
use crate::find::{Finds, Request};
use crate::pyramid::Pyramid;

/// Finds and reads 2D codes. It keeps its buffers.
#[derive(Debug, Default)]
pub(crate) struct Family {
    bitmaps: BitmapBuffers,
}

impl Family {
    pub fn find(&mut self, pyramid: &Pyramid<'_>, request: &Request<'_>) -> Finds {
        let mut finds = Finds::default();
        if !request.options.wants_any(guardbar_codes::Family::Matrix) {
            return finds;
        }
        let texture = Texture::new(pyramid);
        let bitmaps = Bitmap::all(pyramid, &texture, &mut self.bitmaps);
        if request.options.wants(Symbology::QrCode) {
            let mut search = Search::new(pyramid, request, finds);
            qr::search(&mut search, &bitmaps);
            finds = search.finds;
        }
        if request.options.wants(Symbology::DataMatrix) {
            let mut search = Search::new(pyramid, request, finds);
            datamatrix::search(&mut search, &texture, &bitmaps);
            finds = search.finds;
        }
        finds
    }
}

//! The Folder view: read a folder of photos, look through the results, fix the misses, and export them.

mod background;
mod chores;
mod command;
mod corrections;
mod detail;
mod grid;
mod item;
mod job;
mod listing;
mod open;
mod rename;
mod thumbnails;
mod to_list;
mod toolbar;
mod view;

pub use view::FolderView;

#[cfg(test)]
mod tests;

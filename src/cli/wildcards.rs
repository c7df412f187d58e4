//! Expands `*` and `?` in paths on Windows, whose shells leave that to the program.
//!
//! Only paths are expanded: the text for `make` and the template of `--rename` may hold these signs.

use std::fs;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

/// The paths, with each pattern replaced by what it matches. Elsewhere the shell has done so, and a
/// name may hold a `*` of its own.
pub fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    if cfg!(windows) { paths.iter().flat_map(|path| matches(path)).collect() } else { paths.to_vec() }
}

/// In the order of their names. A pattern without a match stays, to be reported as a missing file.
fn matches(pattern: &Path) -> Vec<PathBuf> {
    if !pattern.components().any(|part| name_pattern(part).is_some()) {
        return vec![pattern.into()];
    }
    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        match name_pattern(part) {
            Some(name) => found = found.iter().flat_map(|folder| entries(folder, &name)).collect(),
            None => found.iter_mut().for_each(|path| path.push(part)),
        }
    }
    found.retain(|path| path.exists());
    if found.is_empty() { vec![pattern.into()] } else { found }
}

/// The `?` of a prefix such as `\\?\C:` is no wildcard, and neither are brackets, as in `copy [2].jpg`.
fn name_pattern(part: Component<'_>) -> Option<Pattern> {
    let Component::Normal(name) = part else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;
    // By custom this is every name, with a dot or without.
    let name = if name == "*.*" { "*" } else { name };
    let mut pattern = String::new();
    for sign in name.to_lowercase().chars() {
        match sign {
            '*' if pattern.ends_with('*') => {}
            '[' | ']' => pattern.extend(['[', sign, ']']),
            _ => pattern.push(sign),
        }
    }
    Pattern::new(&pattern).ok()
}

fn entries(folder: &Path, pattern: &Pattern) -> Vec<PathBuf> {
    // As in a shell, `*` passes over the `._` files that a Mac leaves beside each photo.
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let listing = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let names = listing.into_iter().flatten().flatten().map(|entry| entry.file_name());
    let mut names: Vec<_> = names.map(|name| (name.to_string_lossy().to_lowercase(), name)).collect();
    names.retain(|(lower, _)| pattern.matches_with(lower, options));
    names.sort();
    names.into_iter().map(|(_, name)| folder.join(name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_as_on_windows() {
        let folder = tempfile::tempdir().unwrap();
        // On Windows this begins with `\\?\`.
        let root = folder.path().canonicalize().unwrap();
        let path = |name: &str| name.split('/').fold(root.clone(), |path, part| path.join(part));
        for name in ["a.png", "B.PNG", "c [2].jpg", "._a.png", "Été/1.png", "Été/22.png", "x/1.png"] {
            fs::create_dir_all(path(name).parent().unwrap()).unwrap();
            fs::write(path(name), "").unwrap();
        }
        for (pattern, expected) in [
            ("*.png", &["a.png", "B.PNG"][..]),
            ("**.png", &["a.png", "B.PNG"]),
            ("* [2].*", &["c [2].jpg"]),
            ("éT*/?.png", &["Été/1.png"]),
            ("*/1.png", &["x/1.png", "Été/1.png"]),
            ("*.*", &["a.png", "B.PNG", "c [2].jpg", "x", "Été"]),
            ("*.gif", &["*.gif"]),
            ("missing.png", &["missing.png"]),
        ] {
            assert_eq!(
                matches(&path(pattern)),
                Vec::from_iter(expected.iter().map(|name| path(name))),
                "{pattern}"
            );
        }
    }
}

//! Turns the errors of drivers into trouble that a user can act on.

use crate::trouble::Trouble;

/// nokhwa flattens the system's errors into text. Error numbers are matched where there are some,
/// since the words depend on the user's language.
pub fn diagnose(error: impl ToString) -> Trouble {
    let error = error.to_string();
    let lower = error.to_lowercase();
    let mentions = |signs: &[&str]| signs.iter().any(|sign| lower.contains(sign));
    if mentions(&["(os error 13)", "(os error 1)", "0x80070005", "access is denied"]) {
        Trouble::NoPermission
    } else if mentions(&["(os error 16)", "0xc00d3704", "0xc00d3ea3", "in use"]) {
        Trouble::Busy
    } else if mentions(&["(os error 19)", "(os error 2)", "0xc00d3ea2"]) {
        Trouble::Unplugged
    } else if mentions(&["fufill", "fulfill", "unknown fourcharcode"]) {
        Trouble::NoFormat
    } else {
        Trouble::Other(error)
    }
}

/// The trouble when the thread that called a driver has panicked.
pub fn panicked() -> Trouble {
    Trouble::Other("its driver gave up".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn driver_errors_become_plain_trouble() {
        for (error, trouble) in [
            ("V4L2 Error: Permission denied (os error 13)", Trouble::NoPermission),
            ("Gerät oder Ressource belegt (os error 16)", Trouble::Busy),
            ("Hardware MFT failed to start streaming (0xC00D3704)", Trouble::Busy),
            ("No such device (os error 19)", Trouble::Unplugged),
            ("Failed to Fufill", Trouble::NoFormat),
            ("Unknown FourCharCode 1111970369", Trouble::NoFormat),
            ("(os error 28)", Trouble::Other("(os error 28)".into())),
        ] {
            assert_eq!(diagnose(error), trouble);
        }
    }
}

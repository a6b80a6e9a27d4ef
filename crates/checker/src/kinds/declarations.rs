//! Whether a certificate has the declarations that the auditor's property needs. This only names
//! a fault: the auditor's property is translated with all its own.

use crate::{Certificate, Failure, Reason};
use mucert_inputs::{Error, ErrorKind, formula::Property};
use std::collections::HashSet;

/// Rejects other declarations. If the certificate only leaves some out, this returns the rejection
/// that explains it best, should its strategy not win. `needed` gives those of the certificate's
/// text that its formula needs.
pub fn compare(
    certificate: &Certificate,
    wanted: &Property,
    needed: impl FnOnce() -> Result<Property, Failure>,
) -> Result<Option<Failure>, Failure> {
    let (is_canonical, wanted) = (
        certificate.formula == wanted.formula(),
        wanted.declarations(),
    );
    let stated = match is_canonical && are_among(certificate.declarations, wanted) {
        true => certificate.declarations.to_owned(),
        false => needed()?.declarations().to_owned(),
    };
    let leaves_out = are_among(&stated, wanted);
    let [stated, wanted] = [&stated, wanted].map(|text| text.replace('\n', " "));
    let detail = format!("the certificate has other declarations: `{stated}`, not `{wanted}`");
    if stated == wanted {
        Ok(None)
    } else if leaves_out {
        let advice = ". Those that it leaves out change the game: prove the property again";
        Ok(Some(Reason::OtherDeclarations.because(detail + advice)))
    } else if wanted.is_empty() {
        let message = format!(
            "the certificate's property uses declarations that you did not give: `{stated}`. \
             Give your own specification with --data"
        );
        Err(Error::new(ErrorKind::Invalid, message).into())
    } else {
        Err(Reason::OtherDeclarations.because(detail))
    }
}

/// For stored certificates: those of an early release leave out some of the declarations that are
/// needed today.
fn are_among(some: &str, all: &str) -> bool {
    // An equation and its `var` line are one declaration.
    let declarations = |text: &str| {
        let lines: Vec<_> = text.lines().collect();
        let each = lines.split_inclusive(|line| !line.starts_with("var "));
        each.map(<[_]>::concat).collect::<HashSet<_>>()
    };
    declarations(some).is_subset(&declarations(all))
}

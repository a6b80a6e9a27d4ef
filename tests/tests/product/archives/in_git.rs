//! An archive that was kept in Git, or opened on another system.

use crate::index;
use mucert_tests::{Scratch, root};

const GIT: &str = "
    set -e
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
    keep() {
      git -C $1 init -q
      git -C $1 -c core.autocrlf=$2 add .
      git -C $1 -c user.name=a -c user.email=a@example.org commit -qm archive
      git clone -q -c core.autocrlf=$2 $1 clone
    }
";

/// The examples, of which one model has CRLF, with their archive in `kept/archive`.
fn project() -> Scratch {
    let here = Scratch::empty();
    let certs = root().join("certs");
    here.shell(&format!("cp -R '{}'/. .", certs.display()))
        .exits(0);
    let model = String::from_utf8(here.read("mutex/peterson.aut")).unwrap();
    here.write("mutex/peterson.aut", model.replace('\n', "\r\n"));
    here.shell("mucert suite claims.toml -o kept/archive")
        .exits(0);
    here
}

#[test]
fn its_attributes_keep_git_from_changing_a_byte() {
    for attributes in [
        "",
        "* text=auto",
        "* text eol=crlf ident",
        "archive/* working-tree-encoding=UTF-16",
    ] {
        let here = project();
        here.write("kept/.gitattributes", attributes);
        here.shell(&format!(
            "{GIT} keep kept true; diff -r kept/archive clone/archive"
        ))
        .exits(0);
        here.check(&["--archive", "clone"])
            .exits(3)
            .complains("but clone/archive has");
    }
}

#[test]
fn without_them_it_still_checks_and_a_new_run_restores_it() {
    for (autocrlf, changed) in [("true", "index.txt"), ("input", ".aut")] {
        let here = project();
        let whole = here.check(&["--archive", "kept/archive"]).exits(0).stdout;
        let keep = format!("cp -R kept/archive bare; rm bare/.gitattributes; keep bare {autocrlf}");
        here.shell(&format!(
            "{GIT} {keep}; touch clone/{{.DS_Store,Thumbs.db}}"
        ))
        .exits(0);
        let checked = here.check(&["--archive", "clone", "--strict"]).exits(0);
        let is_remark = |line: &&str| line.starts_with("tolerated: ");
        let (remarks, rest): (Vec<_>, Vec<_>) = checked.stdout.lines().partition(is_remark);
        assert!(remarks.iter().any(|line| line.ends_with(changed)));
        assert!(whole.lines().filter(|it| !is_remark(it)).eq(rest));

        here.shell("mucert suite claims.toml -o clone")
            .exits(0)
            .prints("(0 proved, 17 kept)");
        here.shell("rm -r clone/{.git,.DS_Store,Thumbs.db} && diff -r kept/archive clone")
            .exits(0);
    }
}

#[test]
fn a_new_repository_can_become_an_archive_and_keeps_its_own_attributes() {
    let here = project();
    here.write("new/.gitattributes", "*.aut filter=lfs");
    here.write("new/.git/HEAD", "");
    here.shell("mucert suite claims.toml -o new && mucert-check --archive new")
        .exits(0);
    assert_eq!(here.read("new/.gitattributes"), b"*.aut filter=lfs");
}

#[test]
fn a_suite_tolerates_just_what_the_checker_does() {
    let here = project();
    for (names, codes) in [(index::LITTER, [0, 0]), (index::NO_LITTER, [2, 3])] {
        for name in names.split(' ').filter(|it| *it != ".gitattributes") {
            let file = format!("kept/archive/{name}");
            here.write(&file, "");
            here.mucert(&["suite", "claims.toml", "-o", "kept/archive"])
                .exits(codes[0]);
            here.check(&["--archive", "kept/archive"]).exits(codes[1]);
            std::fs::remove_file(here.path(file)).unwrap();
        }
    }
}

//! Vectors for the file, the game and the cycle check.

use super::{Vector, vector};
use crate::support::{Forgery, digest, fails, forge, holds};

pub const LOOP: &str = "des (0,2,2)\n(0,\"a\",1)\n(1,\"b\",0)\n";
const LATE: &str = "des (1,2,2)\n(0,\"a\",1)\n(1,\"b\",0)\n";
const FORK: &str = "des (0,4,4)\n(0,\"a\",1)\n(0,\"a\",2)\n(0,\"a\",3)\n(3,\"b\",3)\n";
const REACH: &str =
    "P(2) Bool \"false\" \"true\"\n---\n0\n1\n---\n1 1 \"a\"\n1 2 \"a\"\n2 2 \"a\"\n";
const NESTED: &str = "des (0,2,1)\n(0,\"a\",0)\n(0,\"b\",0)\n";
pub const SEND: &str = "des (0,3,3)\n(0,\"send(2)\",1)\n(0,\"send(1)\",2)\n(1,\"ack\",0)\n";
/// Breadth-first order asks about the states 0, 2, 1 and 3 in turn.
const ORDER: &str = "des (0,10,6)\n(0,\"a\",2)\n(0,\"a\",1)\n(1,\"b\",5)\n(1,\"b\",4)\n(2,\"a\",3)\n\
    (2,\"b\",4)\n(2,\"b\",5)\n(3,\"b\",5)\n(3,\"b\",4)\n(5,\"c\",5)\n";
const TWICE: &str =
    "des (0,5,3)\n(0,\"a\",1)\n(0,\"a\",1)\n(0,\"b\",1)\n(1,\"b\",1)\n(2,\"c\",2)\n";
const GAME: &str = "parity 900;\n10 2 0 20,900,20;\n20 3 1 10,20;\n900 4 1 10;\n";
const ODD_TOP: &str = "0 3 1 1;\n1 2 1 0;\n";
const EVENTUALLY: &str = "mu X. P || <a>X";
/// `n - 1` is no `Nat` if `b` comes first.
pub const COUNTING: &str = "nu X(n: Nat = 0). [a]X(n + 1) && [b]X(n - 1) && val(n < 3)";

fn solution(name: &'static str, outcome: &'static str, text: &str) -> Vector {
    let files = vec![("claim.sol", text.into()), ("game.pg", GAME.into())];
    Vector {
        name,
        outcome,
        arguments: "--solution claim.sol game.pg".into(),
        files,
    }
}

fn with_n() -> Forgery {
    holds(SEND, "<send(N)><ack>true", "")
        .with(|f| f.declarations = "map N: Nat;\neqn N = 2;".into())
}

pub fn accepted() -> Vec<Vector> {
    let regions = "even wins 2, odd wins 1";
    vec![
        vector(
            "junction-after-a-step",
            "holds",
            holds(TWICE, "[a](<c>true || <b>true)", "1"),
        ),
        vector(
            "junction-shared",
            "holds",
            holds(TWICE, "[nil + nil](<c>true || <b>true)", "1"),
        ),
        vector(
            "junction-waits",
            "holds",
            holds(
                TWICE,
                "(mu X. <b>true || <c>true) && (<c>true || <b>true)",
                "10",
            ),
        ),
        vector(
            "loser-has-no-choice",
            "even wins 2, odd wins 0",
            forge("0 2 1 0,1;\n1 2 0 0,1;\n", 2, "", ["00", "1", ""]),
        ),
        vector("no-choices", "holds", holds(LOOP, "[true*]<true>true", "")),
        vector(
            "one-move-to-a-constant",
            "holds",
            holds(FORK, "<a>true", ""),
        ),
        vector("three-moves", "holds", holds(FORK, "<a><b>true", "01")),
        vector("reachability", "holds", holds(REACH, EVENTUALLY, "110")),
        vector("refutation", "fails", fails(REACH, "mu X. P || [a]X", "0")),
        vector(
            "alternation",
            "holds",
            holds(NESTED, "nu X. mu Y. <a>X || <b>Y", "0"),
        ),
        vector(
            "order-of-choices",
            "holds",
            holds(ORDER, "nu X. [a]X && ([b]false || <b><c>true)", "0111010"),
        ),
        vector(
            "initial-state-not-first",
            "holds",
            holds(LATE, "<b>true", ""),
        ),
        vector(
            "all-states",
            "fails",
            forge(FORK, 1, "[a]<b>true && <true>true", ["1110", "", "00011"]),
        ),
        vector(
            "all-states-initial-not-first",
            "holds",
            forge(LATE, 1, "<b>true", ["10", "", ""]),
        ),
        vector("declarations", "holds", with_n())
            .file("formula.mcf", "<send(N)> <ack> true % as agreed\n")
            .option("--data")
            .file("spec.mcrl2", "map N, M: Nat;\neqn N = 2; M = 3;\n"),
        vector(
            "quantifier",
            "holds",
            holds(SEND, "exists n: Nat. <send(n)><ack>true", "1"),
        ),
        vector("guided", "holds", forge(LOOP, 4, COUNTING, ["0", "", ""])),
        vector(
            "guided-all-states",
            "holds",
            forge(
                LOOP,
                5,
                "<a>true || [b.b]val(1 div 0 == 0)",
                ["00", "01", ""],
            ),
        ),
        vector(
            "max-parity",
            regions,
            forge(GAME, 2, "", ["010", "10", "1"]),
        ),
        vector(
            "min-parity",
            "even wins 2, odd wins 0",
            forge(ODD_TOP, 3, "", ["00", "", ""]),
        )
        .option("--min-parity"),
        solution(
            "solution",
            regions,
            "paritysol 3;\n900 0;\n20 1 20;\n10 0 900;\n",
        ),
    ]
}

pub fn rejected() -> Vec<Vector> {
    let right = || holds(LOOP, "<a>true", "");
    let game = |strings| forge(GAME, 2, "", strings);
    vec![
        vector("empty", "NotACertificate", right()).damaged(Vec::clear),
        vector("wrong-magic", "NotACertificate", right()).damaged(|bytes| bytes[1] = b'N'),
        vector(
            "newer-version",
            "NewerFormat",
            right().with(|f| f.version = 2),
        ),
        vector("newer-kind", "NewerFormat", right().with(|f| f.kind = 6)),
        vector("version-zero", "Damaged", right().with(|f| f.version = 0)),
        vector("cut-short", "Damaged", right()).damaged(|bytes| bytes.truncate(60)),
        vector("flipped-bit", "Damaged", right()).damaged(|bytes| bytes[20] ^= 1),
        vector(
            "bytes-after-the-fields",
            "Damaged",
            right().with(|f| f.trailer = vec![0]),
        ),
        vector(
            "no-end-mark",
            "Damaged",
            right().with(|f| f.bits[1] = vec![1, 0]),
        ),
        vector(
            "game-with-a-property",
            "Damaged",
            game(["010", "10", "1"]).with(|f| f.formula = "true".into()),
        ),
        vector("not-monotone", "BadProperty", holds(LOOP, "mu X. !X", "")),
        vector("needs-guidance", "BadProperty", holds(LOOP, COUNTING, "")),
        vector(
            "guided-into-an-unknown",
            "BadProperty",
            forge(LOOP, 5, COUNTING, ["00", "", ""]),
        ),
        vector("no-such-proposition", "BadProperty", holds(LOOP, "P", "")),
        vector(
            "other-model",
            "OtherModel",
            right().with(|f| f.digest = digest(FORK)),
        ),
        vector(
            "other-initial-state",
            "OtherModel",
            right().with(|f| f.input = LATE.into()),
        ),
        vector(
            "other-game",
            "OtherModel",
            game(["010", "10", "1"]).with(|f| f.digest = digest(ODD_TOP)),
        ),
        vector(
            "game-for-a-model",
            "OtherModel",
            game(["0", "", ""]).with(|f| f.input = LOOP.into()),
        ),
        vector(
            "model-for-a-game",
            "OtherModel",
            right().with(|f| f.input = GAME.into()),
        ),
        vector("other-property", "OtherProperty", right()).file("formula.mcf", "[b]false\n"),
        vector("other-declarations", "OtherDeclarations", with_n())
            .file("formula.mcf", "<send(N)><ack>true\n")
            .option("--data")
            .file("spec.mcrl2", "map N: Nat;\neqn N = 3;\n"),
        vector(
            "min-for-max",
            "OtherParity",
            forge(ODD_TOP, 3, "", ["00", "", ""]),
        ),
        vector(
            "max-for-min",
            "OtherParity",
            forge(ODD_TOP, 2, "", ["11", "", ""]),
        )
        .option("--min-parity"),
        vector(
            "two-verdicts",
            "WrongWinners",
            forge(LOOP, 0, "<a>true", ["01", "", ""]),
        ),
        vector(
            "state-without-verdict",
            "WrongWinners",
            forge(LOOP, 1, "<a>true", ["0", "", ""]),
        ),
        vector(
            "vertex-without-winner",
            "WrongWinners",
            game(["01", "10", "1"]),
        ),
        vector(
            "choice-missing",
            "ChoiceMissing",
            holds(FORK, "<a><b>true", "0"),
        ),
        vector(
            "game-choice-missing",
            "ChoiceMissing",
            game(["010", "10", ""]),
        ),
        vector(
            "choice-left-over",
            "ChoicesLeftOver",
            holds(FORK, "<a><b>true", "010"),
        ),
        vector(
            "choice-for-the-loser",
            "ChoicesLeftOver",
            forge(LOOP, 0, "<a>true", ["0", "", "0"]),
        ),
        vector(
            "game-choice-left-over",
            "ChoicesLeftOver",
            game(["010", "10", "10"]),
        ),
        vector(
            "choice-out-of-range",
            "NoSuchMove",
            holds(FORK, "<a><b>true", "11"),
        ),
        vector(
            "game-choice-out-of-range",
            "NoSuchMove",
            game(["010", "11", "1"]),
        ),
        vector(
            "move-out-of-the-region",
            "OpenRegion",
            game(["010", "00", "1"]),
        ),
        vector("other-verdict", "Stuck", fails(LOOP, "<a>true", "")),
        vector(
            "other-verdict-in-one-state",
            "Stuck",
            forge(LOOP, 1, "<a>true", ["00", "", ""]),
        ),
        vector(
            "strategy-for-another-initial-state",
            "Stuck",
            holds(LATE, "<a>true", ""),
        ),
        vector(
            "game-dead-end",
            "Stuck",
            forge("0 2 0 ;\n", 2, "", ["0", "", ""]),
        ),
        vector("false-proposition", "Stuck", holds(REACH, EVENTUALLY, "0")),
        vector(
            "never-arrives",
            "LosingCycle",
            holds(REACH, EVENTUALLY, "10"),
        ),
        vector(
            "refutation-never-arrives",
            "LosingCycle",
            fails(REACH, "nu X. !P && [a]X", "10"),
        ),
        vector(
            "odd-above-even",
            "LosingCycle",
            holds(LOOP, "mu X. nu Y. [a]X && [b]Y", ""),
        ),
        vector(
            "bad-cycle-under-a-good-one",
            "LosingCycle",
            holds(NESTED, "nu X. mu Y. [a]X && [b]Y", ""),
        ),
        vector(
            "game-odd-above-even",
            "LosingCycle",
            forge(ODD_TOP, 2, "", ["00", "", ""]),
        ),
        solution("solution-unreadable", "Damaged", "10 even\n"),
        solution(
            "solution-vertex-twice",
            "WrongWinners",
            "10 0 900;\n20 1 20;\n900 0;\n20 1 20;\n",
        ),
        solution(
            "solution-vertex-missing",
            "WrongWinners",
            "10 0 900;\n900 0;\n",
        ),
        solution(
            "solution-vertex-unknown",
            "WrongWinners",
            "10 0 900;\n20 1 20;\n900 0;\n1 0;\n",
        ),
        solution(
            "solution-move-missing",
            "ChoiceMissing",
            "10 0;\n20 1 20;\n900 0;\n",
        ),
        solution(
            "solution-move-no-edge",
            "NoSuchMove",
            "10 0 10;\n20 1 20;\n900 0;\n",
        ),
        solution(
            "solution-loser-escapes",
            "OpenRegion",
            "10 1;\n20 1 20;\n900 0;\n",
        ),
        solution(
            "solution-odd-is-wrong",
            "LosingCycle",
            "10 1;\n20 1 20;\n900 1 10;\n",
        ),
    ]
}

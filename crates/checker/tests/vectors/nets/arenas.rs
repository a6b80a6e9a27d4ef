//! The nodes of some formulas. Their numbers are part of the format, so `arenas.txt` only grows.

use super::FLUSH;
use mucert_inputs::{Net, Source};
use mucert_regions::{Arena, Node, NodeId};

const HEADING: &str = "Arenas on a net with the places x and y, and the transitions fill, flush and look.\n\
    Each line has a node's number, its priority, the node, and whether it is immediate or free.\n";

const FORMULAS: [&str; 20] = [
    "val(x <= 1) && val(x < y) && val(2 >= x + y) && val(-x > 3 - 2 * y)",
    "val((x + 1) * 3 - y * (2 + 2) == x + x - -5) || val(x - x != 0)",
    "!val(x == 1 && (y != 1 || !(x <= 1)) && true) && val(x <= 1 => false)",
    "val(true) && !val(false) && !val(x > 0 => y < 0)",
    "nu X. mu Y. <fill>X || [!fill]Y",
    "A[val(x <= 1) U EF(<look>true)]",
    "E[X(val(x >= 1))]",
    "E[fill && !look]",
    "A[fill || X(!look)]",
    "E[val(x >= 1) U flush]",
    "A[val(x >= 1) U flush]",
    "A[val(x >= 1) R flush]",
    "E[fill W flush]",
    "E[G(F(fill)) && G(F(flush))]",
    "E[X(F(fill)) && F(flush)]",
    "A[WF{look} => G(fill)]",
    "E[G(AF(val(x <= 0)) && (val(y <= 0) || A[X(look)]))]",
    "mu V. nu X. mu Y. nu Z. <fill>V || <flush>X || <look>Y || [true]Z",
    "E[G(X(X(fill)))]",
    "E[G(F(G(fill)))]",
];

fn line(arena: &Arena, id: NodeId) -> String {
    let net = arena.net();
    let node = match arena.node(id) {
        Node::Test(constraint) => {
            let terms = constraint.form.terms().iter();
            let terms = terms.map(|(at, weight)| format!("{weight:+}{} ", net.word(*at)));
            format!("test({}<= {})", String::from_iter(terms), constraint.bound)
        }
        Node::Choice(owner, all) => {
            let all = String::from_iter(all.iter().map(|operand| format!(" {}", operand.0)));
            format!("choice({owner:?};{all})")
        }
        Node::Step(owner, among, then) => {
            let among = among
                .iter()
                .map(|&own| format!(" {}", net.transition(own).id));
            format!("step({owner:?};{}; {})", String::from_iter(among), then.0)
        }
    };
    let marks = [
        (arena.is_immediate(id), " immediate"),
        (arena.is_free(id), " free"),
    ];
    let marks = String::from_iter(marks.iter().filter(|mark| mark.0).map(|mark| mark.1));
    format!("{:4} {} {node}{marks}\n", id.0, arena.priority(id))
}

#[test]
fn the_nodes_keep_their_numbers() {
    let net = Net::read("net", FLUSH.pnml().as_bytes()).unwrap();
    let mut text = String::from(HEADING);
    for formula in FORMULAS {
        let arena = Arena::new(&net, &Source::new("formula", formula)).unwrap();
        text += &format!("\n{formula}\n");
        text.extend((0..arena.nodes().len() as u32).map(|id| line(&arena, NodeId(id))));
    }
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/vectors/nets/arenas.txt");
    if std::env::var_os("MUCERT_WRITE_VECTORS").is_some() {
        std::fs::write(file, &text).unwrap();
    }
    assert!(std::fs::read_to_string(file).unwrap() == text, "{text}");
}

#[test]
fn an_arena_has_the_warnings_of_its_formula() {
    let net = Net::read("net", FLUSH.pnml().as_bytes()).unwrap();
    let arena = Arena::new(&net, &Source::new("formula", "[fill][flash]false")).unwrap();
    assert!(matches!(arena.warnings(), [one] if one.contains("`flash` never occurs")));
}

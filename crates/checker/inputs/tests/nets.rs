//! Standard PNML: what must be read, what must be refused at its place, and what names mean.

use mucert_inputs::formula::{Exploration, Node, Property};
use mucert_inputs::{ErrorKind, Model, Net, Source, System};
use mucert_nets::{Link, Listing, PlaceId};

/// The content is on line 3, after a place `p` with a token and a transition `t`.
fn file(content: &str) -> String {
    let known = "<place id='p'><initialMarking><text>1</text></initialMarking></place>";
    format!("<pnml><net id='n'>\n{known}<transition id='t'/>\n{content}\n</net></pnml>")
}

fn read(text: impl AsRef<[u8]>) -> Net {
    match System::read("n.pnml", text.as_ref()).unwrap() {
        System::Net(net) => net,
        other => panic!("{other:?}"),
    }
}

fn error(text: impl AsRef<[u8]>) -> String {
    Net::read("n.pnml", text.as_ref()).unwrap_err().to_string()
}

fn arc(source: &str, target: &str, kind: &str, weight: i64) -> String {
    let weight = format!("<inscription><text>{weight}</text></inscription>");
    format!("<arc source='{source}' target='{target}' type='{kind}'>{weight}</arc>")
}

#[test]
fn arcs_and_a_capacity_make_one_link() {
    // `-` takes, `+` gives, `?` reads, `!` inhibits and `0` resets.
    for (capacity, arcs, (least, most, resets, change)) in [
        (0, "-2 -1 +1", (3, None, false, -2)),
        (0, "?4 ?2 -1", (4, None, false, -1)),
        (0, "!3 !5", (0, Some(2), false, 0)),
        (0, "-2 01 +1", (2, None, true, 1)),
        (5, "-1 +3", (1, Some(3), false, 2)),
        (5, "-1 +1", (1, None, false, 0)),
        (5, "+1 !2", (0, Some(1), false, 1)),
        (5, "+5", (0, Some(0), false, 5)),
        (5, "+6", (1, Some(0), false, 6)),
        (5, "01 +5", (0, None, true, 5)),
        (5, "01 +6", (1, Some(0), true, 6)),
    ] {
        let mut content =
            format!("<place id='q'><capacity><text>{capacity}</text></capacity></place>");
        for (sign, weight) in arcs.split(' ').map(|word| word.split_at(1)) {
            let kinds = ["normal", "normal", "read", "inhibitor", "reset"];
            let (source, target) = if sign == "+" { ("t", "q") } else { ("q", "t") };
            let kind = kinds["-+?!0".find(sign).unwrap()];
            content += &arc(source, target, kind, weight.parse().unwrap());
        }
        let place = PlaceId(1);
        let link = Link {
            place,
            least,
            most,
            resets,
            change,
        };
        assert_eq!(
            read(file(&content)).transitions()[0].links,
            [link],
            "{arcs}"
        );
    }
}

#[test]
fn the_layout_of_a_file_does_not_count() {
    let plain = file(&arc("p", "t", "inhibitor", 12));
    let weight = "<inscription><graphics/><text> 1<!-- -->&#50; </text></inscription>";
    let paged = format!(
        "<page id='a'><arc source='far' target='u'>{weight}<type value='inhibitor'/></arc>
        <page id='b'><name><text>Drawing</text></name><referencePlace id='far' ref='near'/></page>
        <toolspecific tool='nupn' version='1.1'><structure units='1'/></toolspecific></page>
        <referencePlace id='near' ref='p'/><referenceTransition id='u' ref='t'/>"
    );
    let labelled = format!(
        "<arc source='p' target='t'>{weight}<arctype><text><![CDATA[inhibitor]]></text></arctype></arc>"
    );
    let declared = |encoding| format!("<?xml version='1.0' encoding='{encoding}'?>\n{plain}");
    let wide = format!("\u{feff}{}", declared("UTF-16"));
    let depth = 100_000;
    let deep = "<page>".repeat(depth) + &arc("p", "t", "inhibitor", 12) + &"</page>".repeat(depth);
    for text in [
        file(&paged).into_bytes(),
        file(&labelled).into(),
        file(&deep).into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        declared("ISO-8859-1").into(),
        plain
            .replace("<pnml>", "<x:pnml xmlns:x='u'>")
            .replace("</pnml", "</x:pnml")
            .into(),
        wide.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ] {
        assert_eq!(read(text).digest(), read(&plain).digest());
    }
}

#[test]
fn each_part_of_a_net_counts_in_its_digest() {
    let name = "<name><text>x</text></name>";
    let others = [
        String::new(),
        "<place id='q'/>".into(),
        "<place id='r'/>".into(),
        format!("<place id='q'>{name}</place>"),
        "<place id='q'><initialMarking><text>1</text></initialMarking></place>".into(),
        "<transition id='q'/>".into(),
        "<transition id='r'/>".into(),
        format!("<transition id='q'>{name}</transition>"),
        "<transition id='q'><label><text>x</text></label></transition>".into(),
        arc("p", "t", "read", 0),
        arc("p", "t", "read", 1),
        arc("p", "t", "normal", 1),
        arc("p", "t", "inhibitor", 1),
        arc("p", "t", "reset", 1),
    ];
    let digests = others.iter().map(|content| read(file(content)).digest());
    assert_eq!(
        std::collections::BTreeSet::from_iter(digests).len(),
        others.len()
    );
}

#[test]
fn what_is_not_understood_is_refused_at_its_place() {
    // `^` marks the place, and the cause follows the arrow.
    let table = "\
        ^<fusion/> => <fusion> is not read here: mucert-check reads only standard PNML, which `mucert convert`
        ^<net/> => <net>
        <place id='q' ^initialMarking='1'/> => attribute initialMarking
        <place xmlns:x='u' x:^id='q'/> => attribute id
        <place id='q' ^id='r'/> => attribute id
        <place ^id='q	r'/> => attribute id
        <place id='q'>^3</place> => text outside <text>
        <place id='q'><initialMarking>^3</initialMarking></place> => text outside <text>
        <place id='q'><initialMarking>^<value>3</value></initialMarking></place> => <value>
        <place id='q'><initialMarking><text>1^<b/></text></initialMarking></place> => an element in <text>
        <place id='q'><initialMarking><text>1</text>^<text>2</text></initialMarking></place> => a second <text>
        <place id='q'><name/>^<name/></place> => a second <name>
        <place id='q'>^<initialMarking><text>-1</text></initialMarking></place> => expected a whole number
        <place id='q'>^<initialMarking/></place> => expected a whole number
        <place id='q'>^<capacity><text>9223372036854775808</text></capacity></place> => expected a whole number
        ^<place id='q'><capacity><text>1</text></capacity><initialMarking><text>2</text></initialMarking></place> => its capacity
        ^<referencePlace id='r' ref='p'><name><text>x</text></name></referencePlace> => a name of its own
        <place id='q'><name><text>a b</text></name></place>^<referencePlace id='a-b' ref='p'/> => whose id is a word for a node
        <place id='a-b'/>^<referencePlace id='a_b' ref='p'/> => whose id is a word for a node
        ^<transition id='u'><label><text>x</text></label><silent><text>true</text></silent></transition> => has a <label>
        ^<transition id='u '/> => a space at an end
        <place id='q'>^<hlinitialMarking/></place> => <hlinitialMarking>
        ^<place id=''/> => has no `id`
        ^<place id='t'/> => a second node has the id \"t\"
        ^<toolspecific tool='X'/> => <toolspecific>
        <toolspecific tool='Tina'>^<priority/></toolspecific> => <priority>
        <page ^priority='1'/> => attribute priority
        <transition id='u'><toolspecific tool='nupn' ^activity='$invisible$'/></transition> => attribute activity
        <transition id='u'>^<toolspecific tool='X' choiceOf='t'/></transition> => this <toolspecific>
        <transition id='u'>^<toolspecific tool='mucert'/></transition> => this <toolspecific>
        <transition id='u'>^<silent/></transition> => without true or false
        <transition id='u'>^<delay/></transition> => <delay>
        ^<transition id='a&quot;b'/> => cannot be a label
        ^<arc source='p'/> => has no `target`
        ^<arc source='p' target='x'/> => no node has the id \"x\"
        ^<arc source='p' target='p'/> => must join a place and a transition
        <arc source='p' target='t' ^weight='2'/> => attribute weight
        ^<arc source='p' target='t' type='equal'/> => the type \"equal\"
        ^<arc source='p' target='t' type='normal'><type value='reset'/></arc> => \"reset\" and \"normal\"
        <arc source='p' target='t'><type value='normal'>^<text>reset</text></type></arc> => <text>
        ^<arc source='t' target='p' type='inhibitor'/> => must start at a place
        ^<arc source='p' target='t' type='inhibitor'><inscription><text>0</text></inscription></arc> => of weight 0
        ^<arc source='p' target='t' type='reset'><inscription><text>2</text></inscription></arc> => cannot have a weight
        <arc source='t' target='p'><inscription><text>9223372036854775807</text></inscription></arc>^<arc source='t' target='p'/> => too much
        ^<referencePlace id='r' ref='r'/> => leads back to itself
        ^<referencePlace id='r' ref='t'/> => joins a place and a transition
        ^<referenceTransition id='r' ref='p'/> => joins a place and a transition
        <referencePlace id='r' ref='p'>^<initialMarking/></referencePlace> => <initialMarking>
        </net>^<net> => <net> after a net
        <place id='ü'>^</transition> => does not fit its start tag
        <place id='ü'^x='1'/> => this is not XML
        <place id='^&e;'/> => an entity";
    for row in table.lines() {
        let (content, cause) = row.trim().split_once(" => ").unwrap();
        let column = 1 + content.chars().position(|c| c == '^').unwrap();
        for end in ["\n", "\r\n", "\r"] {
            let error = error(file(&content.replace('^', "")).replace('\n', end));
            let place = format!("n.pnml:3:{column}: ");
            assert!(
                error.starts_with(&place) && error.contains(cause),
                "{row}\n{error}"
            );
        }
    }
    for (text, cause) in [
        ("<pnml/>", "does not start with <pnml> and <net>"),
        ("<svg><net/></svg>", "does not start with <pnml> and <net>"),
        (
            "<pnml><net type='symmetricnet'/></pnml>",
            "the type \"symmetricnet\"",
        ),
        ("<pnml><net/><feature/></pnml>", "<feature>"),
        ("<pnml><net/></pnml><pnml/>", "this is not XML"),
        (
            "<!DOCTYPE pnml [<!ENTITY e '1'>]><pnml><net/></pnml>",
            "DTD",
        ),
        (
            "<?xml version='1.0' encoding='ISO-8859-1'?><pnml><net id='é'/></pnml>",
            "this encoding",
        ),
        (
            "<?xml version='1.0' encoding='UTF-7'?><pnml><net/></pnml>",
            "this encoding",
        ),
    ] {
        assert!(error(text).contains(cause), "{text}: {}", error(text));
    }
    let whole = file("");
    (0..whole.len()).for_each(|length| assert!(error(&whole[..length]).contains("n.pnml")));
}

#[test]
fn a_net_that_cannot_start_has_a_warning() {
    let empty = |content: &str| read(file(content).replace(">1<", ">0<"));
    assert!(empty("<arc source='p' target='t'/>").warnings()[0].contains("[no-tokens]"));
    assert!(empty("").warnings().is_empty());
    assert!(
        read(file("<arc source='p' target='t'/>"))
            .warnings()
            .is_empty()
    );
}

#[test]
fn a_listing_ends_where_tokens_cannot_be_counted() {
    let net = read(file(&arc("t", "p", "normal", 1 << 61)));
    let mut listing = Listing::new(&net).unwrap();
    assert!(!listing.advance(3).unwrap());
    assert_eq!((listing.states(), listing.transitions()), (4, 3));
    assert_eq!(listing.advance(1).unwrap_err().kind(), ErrorKind::Limit);
}

/// Each node is `id=name`, and a place has as many tokens as its position. `dead` never fires.
fn named(places: &[&str], transitions: &[&str]) -> Net {
    let node = |tag: &str, node: &str, more: &str| {
        let (id, name) = node.split_once('=').unwrap_or((node, ""));
        format!("<{tag} id='{id}'><name><text>{name}</text></name>{more}</{tag}>")
    };
    let mut content = "<transition id='dead'><name><text>crash</text></name></transition>\
        <arc source='p' target='dead' type='inhibitor'/>"
        .to_owned();
    for (place, tokens) in places.iter().zip(2..) {
        content += &node(
            "place",
            place,
            &format!("<initialMarking><text>{tokens}</text></initialMarking>"),
        );
    }
    for transition in transitions {
        let (transition, more) = transition.split_once('+').unwrap_or((transition, ""));
        content += &node("transition", transition, more);
    }
    read(file(&content))
}

/// The same on the outline and on the listed states, and without a warning: the ids of the live
/// transitions in the formula's first modality, or the value of its first test, or the error.
fn meaning(net: &Net, formula: &str) -> String {
    let property = Property::parse(&Source::new("-e", formula), None).unwrap();
    let on = |model: Model| {
        let core = match property.instantiate(&model, Exploration::PLAIN) {
            Ok(core) => core,
            Err(error) => return error.to_string(),
        };
        assert_eq!(core.warnings(), [""; 0], "{formula}");
        match &core.nodes()[core.root().0 as usize] {
            Node::Diamond(set, _) => {
                let ids = model
                    .labels()
                    .iter()
                    .zip(0..)
                    .filter(|&(id, at)| set.contains(at) && id != "dead");
                Vec::from_iter(ids.map(|(id, _)| &**id)).join(" ")
            }
            Node::Proposition(set) => set.contains(0).to_string(),
            Node::And(none) if none.is_empty() => "true".into(),
            Node::Or(none) if none.is_empty() => String::new(),
            other => panic!("{formula}: {other:?}"),
        }
    };
    let outlined = on(net.outline(formula).unwrap());
    assert_eq!(
        on(Listing::new(net).unwrap().into_model(formula).unwrap()),
        outlined
    );
    outlined
}

#[test]
fn names_that_agree_and_a_full_place_are_read() {
    let (name, one) = ("<name><text>x</text></name>", "<text>1</text>");
    let net = read(file(&format!(
        "<place id='q'>{name}<capacity>{one}</capacity><initialMarking>{one}</initialMarking></place>
        <referencePlace id='r' ref='q'>{name}</referencePlace><referencePlace id='s' ref='q'/>
        <transition id='u'>{name}<label><text>x</text></label><silent><text>true</text></silent></transition>"
    )));
    assert_eq!(
        (net.initial(), net.transitions()[1].shown()),
        (vec![1, 1], "tau")
    );
}

#[test]
fn rare_clashes_of_words_are_settled_or_refused() {
    let net = named(
        &[
            "a-1",
            "a_1",
            "b-1=shown",
            "b_1",
            "c=d",
            "d",
            "e-1=e_1",
            "e_1",
            "true",
            "f=false",
        ],
        &[
            "u1",
            "v=u2",
            "n1",
            "m=n1",
            "id&apos;w",
            "w",
            "x=y|z",
            "y2=k(1)",
            "k(2)",
        ],
    );
    let table = r#"val(a_1 == 3) ~ -e:1:5: `a_1` could mean 2 places
        val(a_1 == 3 && a_1' == 2) ~ true
        val(b_1 == 5 && b_1' == 4) ~ true
        val(d == 7 && c == 6) ~ -e:1:5: `d` could mean 2 places
        val(e_1 == 9 && e_1' == 8) ~ -e:1:5: `e_1` could mean 2 places
        val(true && !false && true' == 10) ~ true
        <like "u*">true ~ u1 v
        <like "w*">true ~ w
        <n1>true ~ -e:1:2: this fits the name
        <id'w>true ~ id'w
        <y|z>true ~ -e:1:2: the name of a transition is text
        <k(2)>true ~ -e:1:2: the name of a transition is text"#;
    for (formula, expected) in table.lines().filter_map(|row| row.trim().split_once(" ~ ")) {
        let found = meaning(&net, formula);
        let is_error = expected.starts_with("-e") && found.starts_with(expected);
        assert!(found == expected || is_error, "{formula}: {found}");
    }
}

#[test]
fn a_word_means_the_same_with_and_without_data() {
    let silent = "+<silent><text>true</text></silent>";
    let net = named(
        &[
            "p1=in stock",
            "p-2",
            "p3=p4",
            "p4=four",
            "p5=twin",
            "p6=twin",
            "p7=in",
        ],
        &[
            "t1=pay",
            "t-2=pay",
            &format!("t3=pay{silent}"),
            &format!("t4=skip{silent}"),
            "t5=put(1)",
            "t6=t7",
            "t7=seven",
            "t8=own+<label><text>ship</text></label>",
            "t9=a $invisible$",
        ],
    );
    let table = r#"<pay>true ~ t1 t-2
        <"pay" && !t1>true ~ t-2
        <tau>true ~ t3 t4 t9
        <skip || "put(1)">true ~ t4 t5
        <ship && own>true ~ t8
        <like "p*">true ~ t1 t-2 t5
        <like "sk*" || like "id't-*">true ~ t-2 t4
        <name't7>true ~ t6
        <id't7 || "id't-2">true ~ t-2 t7
        <crash || dead || like "cr*" || t>true ~ t
        <t7>true ~ -e:1:2: this fits the name of the transition with the id "t6"
        <like "t*">true ~ -e:1:2: this fits the name
        <put(1)>true ~ -e:1:2: the name of a transition is text
        val(in_stock == 2 && p1 == 2 && p_2 == 3 && in' == 8) ~ true
        val(name'p4 == 4 && id'p4 == 5 && four == 5) ~ true
        val(p4 == 4) ~ -e:1:5: `p4` could mean 2 places: write id'p3 for
        val(twin == 6) ~ -e:1:5: `twin` could mean 2 places"#;
    for (formula, expected) in table.lines().filter_map(|row| row.trim().split_once(" ~ ")) {
        for formula in [formula, &format!("{formula} && val(min(1, 2) == 1)")] {
            let found = meaning(&net, formula);
            let is_error = expected.starts_with("-e") && found.starts_with(expected);
            assert!(found == expected || is_error, "{formula}: {found}");
        }
    }
    for declared in [
        "map four: Nat; eqn four = 4; form val(four == 4);",
        "map pay: Bool; eqn pay = true; form <pay && t>true;",
    ] {
        let found = meaning(&net, declared);
        assert!(found.ends_with('^') && found.contains(" both "), "{found}");
    }
    assert_eq!(net.place("four"), Some(PlaceId(4)));
    assert!(net.is_respelling("<skip>val(four > 0)", "<\"t4\">val(id'p4 > 0)"));
    assert!(net.is_respelling("A[F(crash)]", "A[F({\"dead\"})]"));
    let by_ids = net.by_ids("<t1 || t7 || \"t7\">val(p1 < p4)");
    assert_eq!(by_ids, "<t1 || id't7 || \"id't7\">val(p1 < id'p4)");
    assert!(!net.is_respelling("<pay>true", "<t1>true"));
    assert!(!net.is_respelling("val(four > 0)", "val(p1 > 0)"));
}

#[test]
fn choices_with_one_id_keep_their_names_apart() {
    let choice = "+<toolspecific tool='mucert' choiceOf='x'/>";
    let net = named(
        &[],
        &[&format!("a=left{choice}"), &format!("b=right{choice}")],
    );
    assert_eq!(meaning(&net, "<x>true"), "x x");
    assert_eq!(meaning(&net, "<left>true"), "x");
}

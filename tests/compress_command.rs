//! `termzip compress` on XML and on the problem syntax: what it prints loads back as what it read.
#![cfg(feature = "cli")]

mod support;

use std::process::{Command, Stdio};

use fastrand::Rng;
use support::process::run_command;
use support::tree::Tree;
use termzip::{Grammar, Term};

/// The exit status, standard output and standard error.
fn compress(flags: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_termzip"));
    let command = command.arg("compress").args(flags).arg("-");
    let run = run_command(command.stdout(Stdio::piped()), input);
    (run.status.unwrap(), run.output, run.errors)
}

fn load(grammar: &mut Grammar, flags: &[&str], input: impl AsRef<[u8]>) -> Term {
    let (status, rules, messages) = compress(flags, input);
    assert_eq!(status, 0, "{messages}");
    let document = grammar.parse(rules).unwrap();
    document.rule("doc").unwrap().try_into().unwrap()
}

fn expanded(flags: &[&str], xml: impl AsRef<[u8]>) -> String {
    let mut grammar = Grammar::new().unwrap();
    let term = load(&mut grammar, flags, xml);
    grammar.write_expanded(term, 10_000).unwrap()
}

fn with_text(xml: impl AsRef<[u8]>) -> String {
    expanded(&[], xml)
}

/// Checks that the text of `<a>` is read as `text`.
fn assert_text(xml: impl AsRef<[u8]>, text: &str) {
    assert_eq!(with_text(xml), format!("a('#text'(\"{text}\",nil),nil)"));
}

#[test]
fn elements_are_first_child_and_next_sibling() {
    let xml = "<?xml version='1.0'?><!-- c --><?pi x?>\n<nil xmlns:a='u'>t<X k='>'/>\
               <a:b><![CDATA[<no/>]]><_/></a:b ><é.1/></nil><!-- c -->\n";
    let expected = "nil('X'(nil,'a:b'('_'(nil,nil),'é.1'(nil,nil))),nil)";
    assert_eq!(expanded(&["--keep-text", "--no-text"], xml), expected);
}

#[test]
fn attributes_and_text_are_kept_as_leaves() {
    let xml = "<a k='1\t\"2\"&#10;&lt;'>\n <b> </b>\n <b>x<!-- -->&amp;<![CDATA[\\]]></b>\n</a>";
    let expected =
        "a('@k'(\"1 \\\"2\\\"\\n<\",b('#text'(\" \",nil),b('#text'(\"x&\\\\\",nil),nil))),nil)";
    assert_eq!(with_text(xml), expected);
    let mixed = "a(b(nil,'#text'(\" \",b(nil,'#text'(\".\",nil)))),nil)";
    assert_eq!(with_text("<a><b/> <b/>.</a>"), mixed);
    let preserved = "a('@xml:space'(\"preserve\",b('#text'(\" \",c(nil,nil)),nil)),nil)";
    assert_eq!(
        with_text("<a xml:space='preserve'><b> <c/></b></a>"),
        preserved
    );
    assert_text("<a>1\r\n2\r3&#13;</a>", r"1\n2\n3\r");
}

#[test]
fn only_white_space_with_a_line_break_is_layout() {
    let spaced = "p(b(nil,'#text'(\" \",i(nil,nil))),nil)";
    assert_eq!(with_text("<p><b/> <i/></p>"), spaced);
    assert_eq!(with_text("<p>\r\n\t<b/> <i/>\n</p>"), spaced);
    assert_eq!(with_text("<p><b/> \n <i/></p>"), "p(b(nil,i(nil,nil)),nil)");
}

#[test]
fn attributes_are_sorted_unless_the_last_flag_says_no() {
    let (sorted, unsorted) = (
        "<e a='2' b='1'>t<c y='' z=''/></e>",
        "<e b='1' a='2'>t<c z='' y=''/></e>",
    );
    let (sort, keep_order) = ("--sort-attributes", "--no-sort-attributes");
    for flags in [
        &[][..],
        &[keep_order, sort, sort, "--no-text", "--keep-text"],
    ] {
        assert_eq!(expanded(flags, unsorted), with_text(sorted));
    }
    assert!(with_text(sorted).starts_with("e('@a'("));
    assert!(expanded(&[sort, keep_order], unsorted).starts_with("e('@b'("));
}

#[test]
fn the_defaults_of_the_internal_subset_are_added() {
    let doctype =
        "<!DOCTYPE r [<!ENTITY e 'x'> <!ATTLIST g w CDATA '5&e;\t' t NMTOKENS #FIXED ' a  b '>
        <!ATTLIST g w CDATA 'later' i CDATA #IMPLIED> <!ATTLIST g i CDATA 'later'>
        <!ATTLIST r xmlns:p CDATA 'u'>]>";
    assert_eq!(
        with_text(format!(
            "{doctype}<r><g/><g w='6'/><p:h/><q:h xmlns:q='u'/></r>"
        )),
        with_text("<r><g t='a b' w='5x '/><g t='a b' w='6'/><p:h/><p:h/></r>")
    );
}

#[test]
fn names_are_equal_if_their_namespaces_and_local_names_are() {
    // Each document, and the same with its names as they must be spelled.
    for (xml, spelled) in [
        (
            "<a:x xmlns:a='u' xmlns:b='u' b:k=''><b:x/><x xmlns='u'/><x/></a:x>",
            "<a:x a:k=''><a:x/><a:x/><x/></a:x>",
        ),
        (
            "<p:x xmlns:p='u' xmlns:ns1='w'><p:x xmlns:p='v'/><p:x/><ns2:y/></p:x>",
            "<p:x><ns3:x/><p:x/><ns2:y/></p:x>",
        ),
        (
            "<x xmlns='u' k=''><y xmlns=''/><z xmlns='v'/></x>",
            "<x k=''><y/><ns1:z/></x>",
        ),
        (
            "<x xmlns='u'><y/><y xmlns=''/></x>",
            "<ns1:x><ns1:y/><y/></ns1:x>",
        ),
        ("<r><p:x xmlns:p='u'/><p:x/></r>", "<r><ns1:x/><p:x/></r>"),
        (
            "<r><p:x xmlns:p='u' p:k=''/><p:k/></r>",
            "<r><p:x p:k=''/><p:k/></r>",
        ),
        (
            "<x xmlns='u' xmlns:p='u' xmlns:q='u' k='1' q:k='2'><p:x p:k='3'/></x>",
            "<x k='1' q:k='2'><x q:k='3'/></x>",
        ),
        (
            "<x xmlns='u'><p:y xmlns:p='v'/><y xmlns:p='u' p:k=''/></x>",
            "<x><p:y/><y ns1:k=''/></x>",
        ),
        (
            "<z:x xmlns:z='u' xmlns:a='u' a:k='1' m='2' xml:lang='en'/>",
            "<z:x m='2' xml:lang='en' z:k='1'/>",
        ),
    ] {
        assert_eq!(with_text(xml), with_text(spelled), "{xml}");
    }
    let (_, rules, _) = compress(&[], "<x xmlns='u'><p:y xmlns:p='a&#10;b'/><x/></x>");
    assert!(
        rules.starts_with("% xmlns=\"u\"\n% xmlns:p=\"a\\nb\"\n@"),
        "{rules}"
    );
}

#[test]
fn the_roots_of_several_documents_are_siblings() {
    let [first, problem] =
        ["first.xml", "first.tz"].map(|name| format!("{}/{name}", env!("CARGO_TARGET_TMPDIR")));
    std::fs::write(
        &first,
        "<!DOCTYPE a [<!ATTLIST b k CDATA ''>]><p:a xmlns:p='u'/>",
    )
    .unwrap();
    std::fs::write(&problem, "@t := a.").unwrap();
    assert_eq!(
        expanded(&[&first], "<b><q:a xmlns:q='u'/><p:c/></b>"),
        "'p:a'(nil,b('p:a'(nil,'p:c'(nil,nil)),nil))"
    );
    let (status, _, message) = compress(&[&first], "<a>");
    assert!(status == 2 && message.starts_with("-:1:1: "), "{message}");
    let (status, _, message) = compress(&[&problem], "<a/>");
    assert!(
        status == 2 && message.contains("first.tz: this is not XML"),
        "{message}"
    );
}

#[test]
fn too_little_memory_for_a_document_is_no_fault_of_the_document() {
    let items = String::from_iter((0..50_000).map(|number| format!("<a>{number}</a>")));
    for size in ["100K", "1M", "2M", "4M"] {
        let (status, rules, message) = compress(&["--memory", size], format!("<r>{items}</r>"));
        assert_eq!((status, &*rules), (3, ""));
        assert!(
            message.lines().count() == 1 && message.contains("--memory"),
            "{message}"
        );
    }
}

#[test]
fn attributes_that_are_declared_as_tokens_lose_their_extra_spaces() {
    let value = |declarations: &str| {
        with_text(format!(
            "<!DOCTYPE a [{declarations}]><a k=' x \n&#32;y&#9; '/>"
        ))
    };
    for declarations in [
        "<!ATTLIST a k NMTOKENS #IMPLIED>",
        "<!ATTLIST a xmlns:j CDATA #FIXED 'k CDATA >' i ID #REQUIRED k ( x | y ) 'x' >",
        "<!ATTLIST a k NOTATION (x) #IMPLIED> <!ATTLIST a k CDATA #IMPLIED>",
        "<!ENTITY % list '<!ATTLIST a k IDREFS #IMPLIED>'> %list;",
    ] {
        assert_eq!(
            value(declarations),
            r#"a('@k'("x y\t",nil),nil)"#,
            "{declarations}"
        );
    }
    for declarations in [
        "<!ATTLIST b k NMTOKENS #IMPLIED> <!ATTLIST a j ID #IMPLIED>",
        "<!ATTLIST a k CDATA #IMPLIED k ID #IMPLIED>",
        "<!ENTITY % unread SYSTEM 'x'> %unread; <!ATTLIST a k IDREFS #IMPLIED>",
    ] {
        assert_eq!(
            value(declarations),
            r#"a('@k'(" x   y\t ",nil),nil)"#,
            "{declarations}"
        );
    }
}

#[test]
fn declarations_after_an_unread_parameter_entity_count_only_in_a_standalone_document() {
    let xml =
        "<!DOCTYPE a [<!ENTITY e '1'> <!ENTITY % p SYSTEM 'x'> %p; <!ENTITY f '2'>]><a>&e;&f;</a>";
    assert_text(xml, "1&f;");
    assert_text(format!("<?xml version='1.0' standalone='yes'?>{xml}"), "12");
}

#[test]
fn encodings_are_found_by_mark_and_by_declaration() {
    let declared = |name: &str, text: &[u8]| {
        let start = format!("<?xml version=\"1.0\" encoding='{name}' standalone='yes' ?><a>");
        [start.as_bytes(), text, b"</a>"].concat()
    };
    assert_text(declared("ISO-8859-1", b"caf\xE9"), "café");
    assert_text(declared("US-ASCII", b"caf&#233;"), "café");
    assert_text(declared("latin-1", b"caf\xE9"), "café");
    assert_text(declared("windows-1252", b"\x80"), "€");
    assert_text(declared("Shift_JIS", b"\x93\xFA"), "日");
    assert_text(declared("UTF-16", "é".as_bytes()), "é");
    for mark in ["", "\u{FEFF}"] {
        let xml = format!("{mark}<a>é😀</a>");
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_text(Vec::from_iter(xml.encode_utf16().flat_map(bytes)), "é😀");
        }
        assert_text(xml, "é😀");
    }
}

#[test]
fn internal_entities_are_expanded() {
    let xml = r#"<!DOCTYPE a [
        <!-- ]> ' --> <?pi ]> ?> <!ELEMENT a ANY> <!ATTLIST b k CDATA "]>">
        <!ENTITY % more "<!ENTITY two '&one;&one;'>"> %more;
        <!ENTITY one "<b k='&word;'/>"> <!ENTITY word "x&#38;#60;"> <!ENTITY word "later">
    ]><a>&two;&word;</a>"#;
    let b = "b('@k'(\"x<\",nil),";
    assert_eq!(
        with_text(xml),
        format!("a({b}{b}'#text'(\"x<\",nil))),nil)")
    );
    let marked = "<!DOCTYPE a [<!ENTITY e '&#xFEFF;x'>]><a>&e;</a>";
    assert_text(marked, "\u{FEFF}x");
}

#[test]
fn an_external_entity_is_never_read() {
    let outside = concat!(env!("CARGO_TARGET_TMPDIR"), "/outside.xml");
    std::fs::write(outside, "<!ENTITY e '<leak/>'>").unwrap();
    for doctype in [
        format!("[<!ENTITY e SYSTEM '{outside}'>]"),
        format!("[<!ENTITY % p SYSTEM '{outside}'> %p;]"),
        format!("PUBLIC '-//p' '{outside}'"),
    ] {
        let xml = format!("<!DOCTYPE a {doctype}>\n<a>&e;</a>");
        assert_text(&xml, "&e;");
        let (_, _, messages) = compress(&[], xml);
        assert!(messages.starts_with("-:2:4: warning: the entity `&e;`"));
    }
}

#[test]
fn ill_formed_xml_is_refused_with_its_place_and_cause() {
    let laughs: String = (0..40)
        .map(|n| format!("<!ENTITY e{n} '{}&e{1};&e{1};'>", " ".repeat(200), n + 1))
        .collect();
    let laughs = format!("<!DOCTYPE a [{laughs}<!ENTITY e40 ''>]>\n");
    let with_entity = |value: &str| format!("<!DOCTYPE a [<!ENTITY e '{value}'>]>\n<a>&e;</a>");
    let many_defaults = format!(
        "<!DOCTYPE a [<!ENTITY e '{}'><!ATTLIST b k CDATA '{}'>]><a>\n&e;</a>",
        "<b/>".repeat(9999),
        "x".repeat(9999)
    );
    let cases: &[(&[u8], &str, &str)] = &[
        ("<a>\r\n é<b></a>".as_bytes(), "2:6", "the `<b>` of line 2"),
        (b"<a>\n<b>", "2:1", "`<b>` is never closed"),
        (b"<a><b", "1:4", "not closed"),
        (b"</a>", "1:1", "closes nothing"),
        (b"<a/><a/>", "1:5", "one root element"),
        (b"<a/>x", "1:5", "one root element"),
        (b"<!-- -->", "1:9", "expected the root element"),
        (b"<![CDATA[x]]>", "1:1", "expected the root element"),
        (b"<a>1 < 2</a>", "1:6", "&lt;"),
        (b"<a>R&D</a>", "1:5", "&amp;"),
        (b"<a k='R&D'/>", "1:8", "&amp;"),
        (b"<a k='<'/>", "1:7", "&lt;"),
        (b"<a k=1/>", "1:6", "in quotes"),
        (b"<a k='1'l='2'/>", "1:9", "a space"),
        (b"<a k='1' k='2'/>", "1:10", "twice"),
        (
            b"<a xmlns:p='u' xmlns:q='u' p:k='' q:k=''/>",
            "1:1",
            "`q:k` is given twice",
        ),
        (b"<!DOCTYPE a [<!ATTLIST a k 'x'>]><a/>", "1:28", "the type"),
        (
            b"<!DOCTYPE a [<!ATTLIST a k CDATA '&e;'>]>\n<a/>",
            "2:1",
            "the default of `k`",
        ),
        (many_defaults.as_bytes(), "2:1", "limit"),
        (
            "<?xml version='1.0' encoding='us-ascii'?>\r<a>é</a>".as_bytes(),
            "2:4",
            "not valid us-ascii",
        ),
        (b"<a>&nbsp;</a>", "1:4", "not declared"),
        (b"<a>&#0;</a>", "1:4", "character"),
        (b"<a>\x01</a>", "1:4", "U+0001"),
        (b"<a>]]></a>", "1:4", "]]&gt;"),
        (b"<a><!-- -- --></a>", "1:9", "`--`"),
        (b"<a><!DOCTYPE a></a>", "1:4", "DOCTYPE"),
        (b"<!DOCTYPE a [<!X>]><a/>", "1:14", "a declaration"),
        (b"\n<?xml version='1.0'?><a/>", "2:1", "first thing"),
        (b"<?xml version='1.0' standalone='1'?>", "1:21", "yes"),
        (b"<a>\ncaf\xE9</a>", "2:4", "not valid UTF-8"),
        (
            b"<?xml version='1.0' encoding='x'?><a/>",
            "1:31",
            "encoding",
        ),
        (b"\xFF\xFE<\0a\0\0\xD8/\0>\0", "1:3", "not valid UTF-16LE"),
        (&with_entity("&e;").into_bytes(), "2:4", "refers to itself"),
        (&with_entity("<b>").into_bytes(), "2:4", "entity `e`: `<b>`"),
        (
            &with_entity("</a><a>").into_bytes(),
            "2:4",
            "closes nothing",
        ),
        (&format!("{laughs}<a>&e0;</a>").into_bytes(), "2:4", "limit"),
        (
            &format!("{laughs}<a k='&e0;'/>").into_bytes(),
            "2:7",
            "limit",
        ),
    ];
    for (xml, place, cause) in cases {
        let (status, rules, message) = compress(&[], xml);
        assert_eq!((status, &*rules), (2, ""), "{place} {cause}");
        let is_placed = message.starts_with(&format!("-:{place}: "));
        assert!(is_placed && message.contains(cause), "{place}: {message}");
    }
}

#[test]
fn a_million_nested_elements_are_one_power() {
    let xml = "<a>".repeat(1_000_000) + &"</a>".repeat(1_000_000);
    let (_, rules, messages) = compress(&[], xml);
    assert_eq!(rules, "@1 := a([.],nil).\n@doc := @1^1000000(nil).\n");
    assert!(messages.contains("999999 edges as a tree") && messages.ends_with(", 1 edges\n"));
}

#[test]
fn random_documents_load_back_and_report_the_edges_that_they_print() {
    fn xml(tree: &Tree) -> String {
        let [first, next] = &tree.arguments[..] else {
            return String::new();
        };
        format!("<{0}>{1}</{0}>{2}", tree.name, xml(first), xml(next))
    }
    for seed in 0..20 {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        let children = Tree::random(&mut rng, 3000, &["nil"], &[("a", 2), ("b", 2)]);
        let tree = Tree::new("root", vec![children, Tree::leaf("nil")]);
        let term = load(&mut grammar, &[], xml(&tree));
        assert_eq!(Tree::expand(&grammar, term), tree);

        let (_, rules, messages) = compress(&[], xml(&tree));
        let written = rules.matches(['(', ',']).count() - rules.matches("nil").count();
        let document = grammar.parse(&rules).unwrap();
        let ends_bare = |rule: &&str| !rule.contains("[.]");
        let bare = rules.lines().filter(ends_bare).filter(|rule| {
            let name = rule.split(' ').next().unwrap();
            Term::try_from(document.rule(name).unwrap()).is_err()
        });
        let edges = written + bare.count();
        assert!(
            messages.ends_with(&format!(", {edges} edges\n")),
            "{edges}: {messages}"
        );
    }
}

#[test]
fn rules_keep_their_names_and_queries_stay() {
    let list = |item: &str| format!("'X y'({item},").repeat(50) + "'1'" + &")".repeat(50);
    let (numbers, odd) = (list("1"), list(r#""it's \"\\""#));
    let text = format!(
        "@1 := {numbers}. @same := @1. @hole := [.]. @ctx := F(g(X,[.])). @é := {odd}.\n\
         unify f(X,_) = f({odd},_), Y = @1.\n count _(_) = @same.\n equal @ctx = s^3.\n match _G1 = 'A'."
    );
    let (status, printed, messages) = compress(&[], &text);
    assert!(status == 0 && printed.len() < 400, "{printed}{messages}");
    assert!(printed.contains("unify f(X,_) = f(@é,_), Y = @1.\ncount _(_) = @1.\n"));
    assert!(printed.ends_with("equal @ctx = s^3.\nmatch _G1 = 'A'.\n"));
    let mut grammar = Grammar::new().unwrap();
    let (old, new) = (
        grammar.parse(text).unwrap(),
        grammar.parse(printed).unwrap(),
    );
    for (name, value) in old.rules() {
        assert_eq!(grammar.equal(value, new.rule(name).unwrap()), Ok(true));
    }
}

#[test]
fn only_lets_other_names_vanish() {
    let chain: String = (0..99)
        .map(|n| format!("@r{n} := s(@r{}).\n", n + 1))
        .collect();
    let text = chain + "@r99 := zero.";
    assert_eq!(
        compress(&["--only", "@r0"], &text).1,
        "@r0 := s^99(zero).\n"
    );
    let (status, _, message) = compress(&["--only", "x"], &text);
    assert_eq!((status, &*message), (2, "-: there is no rule `@x`\n"));
}

#[test]
fn a_shared_anonymous_variable_stays_shared_and_hidden() {
    let text = "@a := _. @c := _([.]). unify f(@a,@a) = f(b,X).
                match f(@c(a),@c^2(Y)) = f(g(a),g(g(b))).";
    let solved = |text: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_termzip"));
        command
            .args(["solve", "--json", "-"])
            .stdout(Stdio::piped());
        run_command(&mut command, text).output
    };
    let replies = solved(&compress(&[], text).1);
    assert!(replies.contains(r#"[{"X": "b"}]"#), "{replies}");
    assert!(replies.contains(r#"[{"Y": "b"}]"#), "{replies}");
}
